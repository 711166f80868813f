"""Plan what is checked and said of a case: the rules on its input, the limits and the notes."""

from __future__ import annotations

from collections.abc import Iterator

import sympy
from sympy.logic.boolalg import Boolean

from ..findings import blamed_on
from ..model import prose
from ..model.core import Item, Variable, values_in
from ..model.forms.definition import Definition
from ..model.forms.iteration import Simultaneous
from ..model.items import Constraint, Note
from ..model.nodes import ConditionNode, FormNode
from ..model.spec import Spec
from ..notation.text import text
from .formulas import formula
from .functions import parameters
from .graph import Graph
from .plan import Callback, Formula, Rule


class AnyUndefined(ConditionNode):
    """Whether any of its arguments is NaN."""


def breach(rule: Boolean) -> Boolean:
    """The condition that a rule is broken. It is false where a value is undefined.

    So `a > 0` becomes `a <= 0`, and not `not a > 0`, which NaN would make true.
    """
    negation = sympy.Not(rule)
    return negation.to_nnf(simplify=False) if isinstance(negation, sympy.Not) else negation


def rules(graph: Graph) -> tuple[Rule, ...]:
    """Every rule, each stage in the order in which it is tried."""
    spec = graph.spec
    on_input, on_results = [], []
    for constraint in spec.of(Constraint):
        for condition in constraint.expressions():
            if graph.is_on_input(constraint, condition):
                on_input.append((constraint, condition))
            else:
                on_results.append((constraint, condition))
    on_input.sort(key=lambda pair: _order_of_reporting(*pair))
    return (
        *(_input_rule(constraint, condition) for constraint, condition in on_input),
        # An iteration that failed leaves much else undefined, so it is the first reason to give.
        *(_no_convergence(spec, iteration) for iteration in spec.of(Simultaneous)),
        *(_limit(spec, constraint, condition) for constraint, condition in on_results),
        *(note for definition in spec.of(Definition) for note in _implied_notes(spec, definition)),
        *(_note(spec, note) for note in spec.of(Note)),
    )


def _order_of_reporting(constraint: Constraint, condition: Boolean) -> tuple[bool, bool, bool]:
    """A value that is wrong by itself is reported before any rule that compares it with others."""
    values = values_in(condition)
    needs_derived_value = any(value.is_computed for value in (constraint.subject, *values))
    compares_values = len(parameters(values)) > 1
    is_software_rule = condition not in constraint.physical
    return needs_derived_value, compares_values, is_software_rule


def _callback(item: Item, condition: Boolean, *first: Variable) -> Callback:
    """A condition as a function of the values in it, and of the `first` ones in any case."""
    with blamed_on(item.label, item.place):
        return Callback(parameters([*first, *values_in(condition)]), formula(condition))


def _input_rule(constraint: Constraint, condition: Boolean) -> Rule:
    subject = constraint.subject
    return Rule(
        item=constraint,
        stage="input",
        condition=_callback(constraint, condition, subject.owner or subject),
        message=text(condition, for_users=True),
        subject=subject,
        physical=condition in constraint.physical,
        advice=prose.plain(constraint.note),
    )


def _no_convergence(spec: Spec, iteration: Simultaneous) -> Rule:
    unknowns = tuple(iteration.starts)
    failed = AnyUndefined(*(unknown.symbol for unknown in unknowns))
    return Rule(
        item=iteration,
        stage="limit",
        condition=Callback(unknowns, Formula(failed)),
        message=_message(spec, iteration.failure),
        subject=unknowns[0],
    )


def _limit(spec: Spec, constraint: Constraint, condition: Boolean) -> Rule:
    subject = constraint.subject
    message = _escaped(
        f"The {subject.description} is outside the range of the model. "
        f"It must satisfy {text(condition, for_users=True)}"
    )
    involved = parameters([subject, *values_in(condition)])
    actual = [f"{value} = {{{value}}}" for value in involved if value.fits_in_sentence]
    if actual:
        message += f", but {' and '.join(actual)}"
    return Rule(
        item=constraint,
        stage="limit",
        condition=_callback(constraint, breach(condition)),
        message=f"{message}. {_message(spec, constraint.note)}".strip(),
        subject=subject,
    )


def _note(spec: Spec, note: Note) -> Rule:
    return Rule(
        item=note,
        stage="note",
        condition=_callback(note, note.when),
        message=_message(spec, note.note),
    )


def _implied_notes(spec: Spec, definition: Definition) -> Iterator[Rule]:
    """The notes that the forms in a definition ask for."""
    variable = definition.variable
    for node in sorted(definition.expression.atoms(FormNode), key=str):
        equal_symbol = variable.expression if node == definition.expression else None
        for note in node.notes(variable.name, equal_symbol):
            yield Rule(
                item=definition,
                stage="note",
                condition=_callback(definition, note.when),
                message=_message(spec, note.prose),
            )


def _message(spec: Spec, written: str) -> str:
    """An author's prose as a rule's message. A symbol in it stands for its value, if it has one."""

    def write_reference(name: str) -> str:
        variable = spec.variables.get(name)
        if variable and variable.is_constant:
            return text(variable.symbol, for_users=True)
        if variable and variable.fits_in_sentence:
            return f"{{{name}}}"
        return name

    return prose.plain(written, write_reference, _escaped)


def _escaped(plain: str) -> str:
    """With its braces doubled, so that none of it is taken for a value."""
    return plain.replace("{", "{{").replace("}", "}}")

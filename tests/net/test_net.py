"""The net: every form of the spec language, crossed with every other and with each method's role.

In a pair, one form feeds another, or stands inside an iteration's loop or a search's trial. Each
pair is either a finding of `check`, and listed in `expectations.FINDINGS`, or gives the right
numbers in each of `modes.MODES`. The roles "read" and "draw" give and take no symbol, so every
spec has both, and the modes `read` and `report` try them.

To add a form, write a `Form` in `forms.py`, and add it to the list `FORMS` there. It needs a piece
of a spec that defines `$v` from `$u`, and the same in plain Python. It is then crossed with all the
others, in every mode.

Generating is what takes time, so the pairs that start with one form share a spec, and a test. If
a mode fails, each of those pairs is generated alone, so that the failure names its pair. That
spec is left in the test's temporary folder.
"""

import traceback
from collections import defaultdict
from fnmatch import fnmatchcase
from functools import cache, partial

import pytest
from net.cases import ORDINARY
from net.expectations import FINDINGS, KNOWN_FAULTS
from net.forms import CHECK_ON_A_RESULT, FORMS, PLAIN, RESTATE_BY_VALUE
from net.modes import MODES
from net.nesting import inside_loop, inside_trial
from net.pairs import Pair, truths_of
from net.programs import Program, Spec


def feeding(first, second):
    return Pair(f"{first.name} feeds {second.name}", (first, second))


def pairs_by_spec():
    """Every pair, under the name of the spec that it shares with others."""
    specs = defaultdict(list)

    def add(shared_name, pair):
        last = pair.forms[-1]
        if last.needs_own_spec or (last.solves_one_case and pair.forms[0].needs_own_spec):
            specs[pair.name.replace(" ", "-")].append(pair)
        elif last.solves_one_case or last.needs_numbers:
            # It would keep the other pairs from taking arrays, or from answering beyond the chart.
            specs[f"ending-in-{last.name}"].append(pair)
        else:
            specs[shared_name].append(pair)

    for form in FORMS:
        for second in FORMS:
            add(f"{form.name}-feeds-others", feeding(form, second))
        add("others-inside-loop", Pair(f"{form.name} inside loop", (inside_loop(form),)))
        add("others-inside-trial", Pair(f"{form.name} inside trial", (inside_trial(form),)))
    add("plain-feeds-others", feeding(PLAIN, RESTATE_BY_VALUE))
    return specs


def without_findings(specs):
    working = {}
    for spec_name, pairs in specs.items():
        others = tuple(pair for pair in pairs if pair.name not in FINDINGS)
        if others:
            working[spec_name] = others
    return working


PAIRS = {pair.name: pair for pairs in pairs_by_spec().values() for pair in pairs}
WORKING_SPECS = without_findings(pairs_by_spec())


def known_fault(pair, mode):
    """The reason why the pair is known to fail in this mode, or None."""
    for fault in KNOWN_FAULTS:
        if fnmatchcase(pair.name, fault.pairs) and fnmatchcase(mode.__name__, fault.modes):
            return fault.reason
    return None


def failure_of(mode, pairs, program_of):
    """Why the program of these pairs fails in this mode, or None if it does not."""
    try:
        mode(program_of(pairs))
    except AssertionError as error:
        return str(error)
    except (Exception, pytest.fail.Exception):
        return traceback.format_exc(limit=-3)
    return None


def failures_by_pair(mode, pairs, program_of):
    """A message for each of the pairs that fails in this mode."""
    together = failure_of(mode, pairs, program_of)
    if together is None:
        return []
    messages = []
    for pair in pairs:
        alone = failure_of(mode, (pair,), program_of)
        if alone is not None:
            messages.append(f"{pair.name}, {mode.__name__}: {alone}")
    if not messages:
        names = ", ".join(pair.name for pair in pairs)
        messages.append(f"{names}, {mode.__name__}, only in one spec together: {together}")
    return messages


@pytest.mark.parametrize("spec_name", WORKING_SPECS)
def test_pairs_give_the_right_numbers_in_every_mode(spec_name, tmp_path):
    pairs = WORKING_SPECS[spec_name]
    program_of = cache(partial(Program, tmp_path))
    failures = []
    excuses = set()
    for mode in MODES:
        reasons = {known_fault(pair, mode) for pair in pairs} - {None}
        sound_pairs = tuple(pair for pair in pairs if known_fault(pair, mode) is None)
        if reasons:
            if failure_of(mode, pairs, program_of) is None:
                continue
            excuses |= reasons
        if sound_pairs:
            failures += failures_by_pair(mode, sound_pairs, program_of)
    if failures:
        pytest.fail("\n\n".join(failures), pytrace=False)
    if excuses:
        pytest.xfail(" ".join(sorted(excuses)))


@pytest.mark.parametrize("pair_name", FINDINGS)
def test_pair_is_a_finding(pair_name, tmp_path):
    output = Spec(tmp_path, [PAIRS[pair_name]], findable=False).check()
    assert output.status == 1
    assert FINDINGS[pair_name] in output.err


@pytest.mark.parametrize("form", FORMS, ids=lambda form: form.name)
def test_a_form_that_feeds_a_check_method_is_a_finding(form, tmp_path):
    """That is why, in the pairs with a check method, it takes an input beside the form."""
    output = Spec(tmp_path, [feeding(form, CHECK_ON_A_RESULT)], findable=False).check()
    assert output.status == 1
    assert "a check can take inputs alone" in output.err


@pytest.mark.parametrize("form", FORMS, ids=lambda form: form.name)
def test_the_cases_take_what_a_form_feeds_through_both_branches(form):
    (link,) = Pair(form.name, (form,)).links
    values = [truths_of([link], case)[0].total for case in ORDINARY]
    assert 0.5 < min(values) < 1.5 < max(values) < 3.5

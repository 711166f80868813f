"""How the documents show simultaneous equations, and the iteration that solves them."""

from __future__ import annotations

from ...model.forms.iteration import Simultaneous
from ...notation import tex
from ...notation.latex import Latex
from ...runtime.support.formatting import typeset
from ..presenter import Presenter, presenter_of
from ..structure import Block, Math, Paragraph, Text, joined


@presenter_of.register(Simultaneous)
class IterationPresenter(Presenter[Simultaneous]):
    """The unknowns, their starts, one round, and when the iteration stops."""

    def lines(self, printer: Latex) -> list[str]:
        return [
            f"{printer.doprint(unknown.symbol)}^{{(0)}} = {printer.doprint(start)}"
            for unknown, start in self.item.starts.items()
        ]

    def statement(self) -> list[Block]:
        iteration, writer = self.item, self.writer
        unknowns = joined((writer.math(unknown.symbol) for unknown in iteration.starts), " and ")
        updates = joined((writer.link(unknown.item) for unknown in iteration.order), ", then ")
        stop = stopping_rule(iteration.tolerance, iteration.rounds, iteration.floor)
        procedure: Text = [
            ["One round applies ", updates, ". "],
            ["The iteration stops ", stop, ". "],
            ["The case then has no answer: “", writer.prose(iteration.failure), "”"],
        ]
        return [
            Paragraph(["Find the ", unknowns, " that satisfy their equations together, from"]),
            *super().statement(),
            Paragraph(procedure),
        ]

    def step_note(self) -> str:
        *_, last_unknown = self.item.starts
        tolerance = typeset(f"{self.item.tolerance:g}")
        return (
            f"From these starts, the steps up to {last_unknown.item} are repeated to a tolerance "
            f"of {tolerance}. They show the converged values. {self.item.note}"
        )

    def module(self) -> str:
        return "_steps"


def stopping_rule(tolerance: float, rounds: int, floor: float = 0.0) -> Text:
    """The rest of a sentence that starts "The iteration stops"."""
    text: list[Text] = ["when the unknowns move by less than ", Math(tex.number(tolerance))]
    text.append(" of their size")
    if floor:
        text.append(f" (taken as at least {floor:g})")
    text.append(f", or fails after {rounds} rounds")
    return text

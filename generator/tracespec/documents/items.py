"""How the documents show the items that every model may have, whatever its forms."""

from __future__ import annotations

from typing import TypeVar

from ..model.core import Variable
from ..model.items import Computed, Note, Verdict
from .presenter import Presenter, presenter_of
from .structure import Block, Paragraph, Table

ComputedT = TypeVar("ComputedT", bound=Computed)


@presenter_of.register(Computed)
class ComputedPresenter(Presenter[ComputedT]):
    """An item that has a function in `calculations`."""

    def module(self) -> str:
        return "calculations"

    def function_path(self) -> str:
        return f"{self.module()}.{self.item.function}"


@presenter_of.register(Note)
class NotePresenter(Presenter[Note]):
    """A note's condition, and then its sentence."""

    def statement(self) -> list[Block]:
        return [
            Paragraph(
                [
                    "If ",
                    self.writer.condition(self.item.as_displayed(self.item.when)),
                    ", the result says:",
                ]
            )
        ]

    def key_variables(self) -> list[Variable]:
        return []


@presenter_of.register(Verdict)
class VerdictPresenter(Presenter[Verdict]):
    """The criterion, and what a result says for each outcome."""

    def solution(self) -> list[Block]:
        holds, fails, undecided = self.item.words
        message, otherwise = self.item.messages
        rows = [
            ["is shown to hold", holds, message],
            ["is shown to fail", fails, otherwise],
            ["is not shown either way", undecided, otherwise],
        ]
        return [Table(["The criterion", "Verdict", "Message"], rows)]

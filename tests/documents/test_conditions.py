"""How the documents show words, absent values, coupled recurrences and renamed arguments."""

import pytest
from documents.test_documents import from_markdown, from_pdf, part
from runtime import springs


@pytest.fixture(scope="module")
def folder():
    return springs.package().Result._program.folder / "docs"


def text_of(folder, page, anchor, tag="article"):
    return " ".join(part(folder, page, anchor, tag).text.split())


@pytest.mark.parametrize(
    ("label", "words"),
    [
        ("IM:regime", "softif k<1stiffif k>5mediumotherwise"),
        ("IM:w", "Applies only if k>3; otherwise w is absent."),
        ("IM:it", "It is tried only if regime≠stiff; otherwise y is absent."),
        ("IM:it", "If it fails where regime=soft, the case has no answer"),
        ("IM:it", "If it fails elsewhere, the case keeps its answer, and y is absent."),
        ("IM:z", "y has a value and y>0"),
        ("Note:none", "If y has no value"),
        ("IM:v", "It advances together with IM:x, DD:a."),
        ("DD:a", "a step computes vi, then xi, then ai. This one has no start"),
        ("DD:y", "The function takes k as K."),
    ],
)
def test_an_entry_of_the_srs_says(folder, label, words):
    assert words in text_of(folder, "srs.html", label)


@pytest.mark.parametrize(
    ("function", "words"),
    [
        ("root", "The function takes k as K."),
        ("double", "Only if k>3. The function does not test that."),
        ("regime", "is one of soft, stiff, medium."),
        ("x_value", "With IM:v, DD:a."),
    ],
)
def test_the_interface_of_a_function_says(folder, function, words):
    assert words in text_of(folder, "design.html", f"calculations.{function}")


def test_the_tables_explain_words_and_absences(folder):
    outputs = text_of(folder, "srs.html", "Sec:Required-Outputs", "section")
    assert "Regime. One of soft, stiff, medium." in outputs
    assert "Scaled trace. May be absent: see IM:w." in outputs
    assert "x is not absent." in text_of(folder, "srs.html", "Sec:Table-of-Symbols", "section")


def test_the_worked_example_has_its_words_and_no_absent_value(folder):
    example = text_of(folder, "srs.html", "Sec:Worked-Example", "section")
    assert "regime is medium" in example
    for missing in ("Double", "Root", "trace", "unknown", "nan"):
        assert missing not in example


def test_markdown_and_the_pdf_say_the_same(folder):
    pdf = " ".join(page.extract_text() for page in from_pdf(folder).pages)
    for text in (from_markdown(folder).text, pdf):
        for words in ("Applies only if", "It is tried only if", "It advances together with"):
            assert words in " ".join(text.split())

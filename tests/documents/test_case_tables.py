"""Reference cases that share their note are one table."""

from documents.test_documents import part


def test_each_case_is_a_row_and_what_they_share_is_stated_once(docs):
    for page in ("srs.html", "verification.html"):
        table = part(docs("glassbr"), page, "RC:thickness-2.5")
        assert len([anchor for anchor in table.ids if anchor.startswith("RC:thickness-")]) == 11
        assert table.text.count("Published") == table.text.count("w = 42") == 1
        assert all(number in table.text for number in ("22.32247683", "0.01191", "7.63649019"))


def test_a_row_states_the_inputs_that_differ_and_the_refusal(docs):
    table = part(docs("glassbr"), "srs.html", "RC:tooShort")
    row = table.text.partition("RC:tooHeavy")[2].partition("RC:")[0]
    assert "".join(row.split()) == "w=911kgnoresult,becauseofw"


def test_a_list_of_links_names_the_first_case_of_a_table(docs):
    assert (
        "RC:thickness-2.5 and 11 like it" in part(docs("glassbr"), "srs.html", "DD:minThick").text
    )

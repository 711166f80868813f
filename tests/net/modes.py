"""Each way to use a program. A mode raises an exception if any of the program's pairs fails."""

import csv
import html
import json
import re
from dataclasses import replace

import pytest
from net import answers
from net.answers import assert_close, assert_right, assert_within
from net.cases import BEYOND_CHART, CAPPED, ONLY_TILT_VARIES, ORDINARY, REFUSED, Case
from net.pairs import truths_of
from net.programs import Spec

BAD_INPUT = 2
NO_ANSWER = 3

SAMPLES = 21
"""With this many, the 5th and the 95th percentile are the second sample from each end."""


def truth_of(program, case):
    """The truth on the chart, or the first of those that may hold beyond it."""
    return truths_of(program.links, case)[0]


def passing(program, case):
    """The case, with the target that makes its verdict pass."""
    return replace(case, target=truth_of(program, case).total)


def cases_on_chart(program):
    return [*ORDINARY, CAPPED, passing(program, ORDINARY[1])]


def cases_beyond_chart(program):
    """A case on the chart stands among them, and must keep its exact answer."""
    return [BEYOND_CHART[0], ORDINARY[2], passing(program, BEYOND_CHART[1])]


def solve_each(program, cases):
    for case in cases:
        try:
            result = program.package.solve(**program.inputs(case))
        except program.package.InputError as error:
            assert truth_of(program, case).is_refused, f"{case} is refused: {error}"
        except program.package.ValidityError as error:
            assert not truth_of(program, case).is_refused, f"{case} must be bad input: {error}"
            assert_right(answers.no_answer(str(error)), program.links, case)
        else:
            assert_right(answers.from_result(result, program.links), program.links, case)


def solve_array(program, cases):
    inputs = program.array_inputs(cases)
    if program.solves_one_case or any(truth_of(program, case).is_refused for case in cases):
        with pytest.raises(program.package.InputError):
            program.package.solve(**inputs)
        return
    result = program.package.solve(**inputs)
    for row, case in enumerate(cases):
        assert_right(answers.from_array_result(result, program.links, row), program.links, case)


def one_case(program):
    solve_each(program, [*cases_on_chart(program), REFUSED])


def one_case_beyond_chart(program):
    solve_each(program, cases_beyond_chart(program))


def array(program):
    solve_array(program, cases_on_chart(program))
    solve_array(program, ONLY_TILT_VARIES)
    solve_array(program, [*ORDINARY, REFUSED])


def array_beyond_chart(program):
    solve_array(program, cases_beyond_chart(program))


def table(program):
    cases = [REFUSED, *cases_on_chart(program)]
    path = program.out / "results.csv"
    output = program.command_on_table(cases, "--out", path)

    truths = [truth_of(program, case) for case in cases]
    if any(truth.is_refused for truth in truths):
        assert output.status == BAD_INPUT, output
    elif any(truth.is_unanswered for truth in truths):
        assert output.status == NO_ANSWER, output
    else:
        assert output.status == 0, output
    with path.open(newline="", encoding="utf-8-sig") as file:
        for row, case in zip(csv.DictReader(file), cases, strict=True):
            assert_right(answers.from_csv(row, program.links), program.links, case)


def table_beyond_chart(program):
    """The results are read as JSON, which has the bounds as numbers."""
    cases = cases_beyond_chart(program)
    output = program.command_on_table(cases, "--json")
    assert output.status in (0, NO_ANSWER), output
    for row, case in zip(json.loads(output.out), cases, strict=True):
        assert_right(answers.from_json(row, program.links), program.links, case)


def sample(program, case):
    """What `--uncertainty` gives, or None for a program that rightly gives nothing."""
    options = ["--uncertainty", "--samples", SAMPLES, "--seed", 1, "--json"]
    output = program.command_on_case(case, *options)
    if program.solves_one_case:
        assert output.status == BAD_INPUT, output
        return None
    if not output.out:
        assert output.status == NO_ANSWER, output
        assert_right(answers.no_answer(output.err), program.links, case)
        return None
    return json.loads(output.out)["uncertainty"]


def assert_percentiles(spread, program, case):
    """Every pair is monotonic, so it maps the percentiles of `a` to its own, or their reverse."""
    samples = [replace(case, a=a) for a in spread["percentiles"]["sampled"].values()]
    for truths in zip(*(truths_of(program.links, sample) for sample in samples), strict=True):
        for symbol in truths[0].shown:
            ordered = sorted(truth.shown[symbol] for truth in truths)
            for key, expected in zip(("p5", "p50", "p95"), ordered, strict=True):
                value = spread["percentiles"][symbol][key]
                bounds = spread["bounds"].get(symbol, {}).get(key)
                if value is not None:
                    assert_close(value, expected, f"{key} of {symbol}")
                    continue
                assert case in BEYOND_CHART, f"{key} of {symbol} is unknown."
                if bounds is not None:
                    assert_within(answers.interval(bounds), expected, f"{key} of {symbol}")


def uncertainty(program):
    case = Case(1.5, "B")
    spread = sample(program, case)
    if spread is None:
        return
    assert spread["counts"]["unsafe"] == SAMPLES, spread["counts"]
    sampled = spread["percentiles"]["sampled"]
    assert sampled["p5"] < 1.3 and sampled["p95"] > 1.7, f"The samples span only {sampled}."
    assert_percentiles(spread, program, case)

    # The check method refuses the samples above `a_max`, and they must not count.
    case = replace(case, a_max=1.6)
    if truth_of(program, replace(case, a=1.7)).is_refused:
        spread = sample(program, case)
        assert 0 < spread["counts"]["out of range"] < SAMPLES, spread["counts"]
        assert spread["percentiles"]["sampled"]["p95"] <= case.a_max, "A refused sample counts."


def uncertainty_beyond_chart(program):
    case = BEYOND_CHART[0]
    spread = sample(program, case)
    if spread is None:
        return
    assert spread["counts"]["no answer"] == 0, spread["reasons"]
    assert_percentiles(spread, program, case)


def find(program):
    """Only one candidate meets the target, and only if every pair is right within the search."""
    if program.solves_one_case:
        output = Spec(program.folder.parent, program.pairs, findable=True).check()
        assert output.status == 1 and "To find a, a model needs" in output.err, output
        return

    # In the last case, a check method refuses the greater candidates.
    sought = [Case(1.8, "B"), Case(1.0, d=5.4), Case(1.4, a_max=1.5)]
    sought = [passing(program, case) for case in sought]
    questions = [replace(case, a=1.1) for case in sought]
    single = program.command_on_case(questions[0], "--find", "a", "--json")
    assert single.status == 0, single
    many = program.command_on_table(questions, "--find", "a", "--json")
    assert many.status == 0, many
    rows = [json.loads(single.out), *json.loads(many.out)]
    for row, case in zip(rows, [sought[0], *sought], strict=True):
        assert_close(row["a"], case.a, "The value found")
        assert_right(answers.from_json(row, program.links), program.links, case)

    # If the check method refuses the one candidate that passes, nothing is found.
    refused = passing(program, Case(1.8, a_max=1.5))
    if truth_of(program, refused).is_refused:
        output = program.command_on_case(replace(refused, a=1.1), "--find", "a")
        assert output.status == NO_ANSWER, output


def write_report(program, case):
    """The command's output, and the text of the report."""
    path = program.out / "report.html"
    path.unlink(missing_ok=True)
    output = program.command_on_case(case, "--report", path)
    if not path.exists():
        return output, ""
    page = re.sub(r"<(svg|style)\b.*?</\1>", " ", path.read_text("utf-8"), flags=re.DOTALL)
    return output, html.unescape(re.sub(r"<[^>]+>", " ", page))


def report(program):
    """The report has every value, and the draw method, which it calls, is given every value."""
    case = ORDINARY[2]
    output, text = write_report(program, case)
    assert output.status == 0, output
    printed = [float(number) for number in re.findall(r"-?\d+\.?\d*", text.replace("−", "-"))]
    drawn = dict(re.findall(r"^drawn (\w+) (\S+)$", output.err, flags=re.MULTILINE))
    for symbol, expected in truth_of(program, case).shown.items():
        is_printed = any(abs(number - expected) < 0.0001 for number in printed)
        assert is_printed, f"The report lacks {symbol} = {expected}."
        assert_close(float(drawn[symbol]), expected, f"The drawn {symbol}")


def report_beyond_chart(program):
    output, text = write_report(program, BEYOND_CHART[1])
    assert output.status in (0, NO_ANSWER), output
    if text:
        assert not re.search(r"\bnan\b", text, flags=re.IGNORECASE), "The report shows a NaN."
    else:
        assert answers.may_refuse_bounds(program.links), f"There is no report: {output.err}"
        assert output.err, "There is no report, and no reason is given."


def read(program):
    """The read method feeds every pair."""
    path = program.out / "case.dat"
    path.write_text("tenths 19\n", "utf-8")
    output = program.command(path, "--json")
    assert output.status == 0, output
    answer = answers.from_json(json.loads(output.out), program.links)
    assert_right(answer, program.links, Case(1.9))
    assert "Read in tenths." in answer.notes, "The read method's note is missing."


def verify(program):
    """A pair that is alone in its spec is quick to test, and so gets more examples."""
    examples = 2
    if len(program.pairs) == 1 and not program.solves_one_case:
        examples = 10
    output = program.verify("--seed", 0, "--examples", examples)
    assert output.status == 0, output.out + output.err


MODES = [
    one_case,
    array,
    table,
    uncertainty,
    find,
    report,
    read,
    verify,
    one_case_beyond_chart,
    array_beyond_chart,
    table_beyond_chart,
    uncertainty_beyond_chart,
    report_beyond_chart,
]

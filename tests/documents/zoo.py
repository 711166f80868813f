"""A small spec with each kind of prose, and the rarer forms, for the documents to print."""

MARKUP = (
    r"""<script>alert(1)</script> <b>x</b> &amp; *star* _under_ `tick` [a](b) ![c](d) | ~~gone~~ """
    r"""$x^2$ \frac #set @ref // not /* a comment */ 50% "quoted" <label> --- ... \u{{41}}"""
)
OPTION = r"a_b & {c} <i> $d$ \e #f %g ^h ~i |j|"
SPEC = f"""\
from sympy import *
from tracespec.model import *

MARKUP, OPTION = {MARKUP!r}, {OPTION!r}
model = Model("zoo", title="Zoo <i>&#1*", purpose="purpose " + MARKUP)
work = model.reference("work", "citation " + MARKUP, "https://example.org/a_(b)?c=1&d=2")
starts = "\\n\\n1. no list\\n\\n- none\\n\\n# no heading"
model.describe(introduction="introduction " + MARKUP + starts)
model.describe(users=["point " + MARKUP, "+ another"])
model.term("Term " + MARKUP, "meaning " + MARKUP)
model.departure("where " + MARKUP, "source " + MARKUP, "reason " + MARKUP)
model.figure("sketch", "sketch.svg", "caption " + MARKUP)
goal = model.goal("go", "goal " + MARKUP)
steady = model.assumption("steady", "assumption " + MARKUP, source=(work, "page " + MARKUP))

a = model.input("a", "m", name="Input " + MARKUP, typical=2)
A = model.input("A", "m^2", name="area", typical=3)
kind = model.input("kind", name="kind", options=[OPTION, "plain"], typical=OPTION)
turn = model.input("theta_0", "deg", name="turn", typical=-30)
parts = model.input("parts", name="parts", kind="records", typical=[{{"size": 1}}, {{"size": 4}}])
size = model.input("size", name="size", of=parts)
model.constrain(a, a > 0, advice="advice " + MARKUP)

factor = model.data_definition("factor", table(kind, {{OPTION: 2, "plain": 1}}), name="factor")
whole = model.data_definition("P_bar", product_over(parts, size + 1), name="product")
running = model.data_definition("r", size**2 / whole, name="share")
y = model.instance_model(
    "y",
    Piecewise((cbrt(a * A) * cos(turn) ** 2, a > 1 * unit("m")), (Abs(a), True)) * factor
    + a * max_over(parts, running) * exp(-whole / 10),
    "mm",
    name="Model " + MARKUP,
    note="note " + MARKUP,
    assumes=steady,
    meets=goal,
    derivation=[step("step " + MARKUP, Eq(cos(turn) ** 2, 1 - sin(turn) ** 2), [])],
)
model.instance_model("idle", 2 * A, "m^2", name="something that nothing tests")
model.instance_model("wide", a * (2 * unit("m")) ** 2 / (60 * unit("s")), "m^3/s", name="flow")
model.verdict(y > a, message="message " + MARKUP, otherwise="No.")
model.note("large", Not((a < y) & (size[1] > 5)) | chosen(kind, "plain"), "It is {{y}}.")
model.requirement("show", "requirement " + MARKUP, by=[y])
model.likely_change("vary", "change " + MARKUP, assumes=steady)
model.ensures("positive", y > 0, note="property " + MARKUP)
"""
PLACES = (
    *("purpose", "citation", "introduction", "point", "Term", "meaning", "where", "source"),
    *("reason", "caption", "goal", "assumption", "page", "Input", "advice", "Model", "note"),
    *("step", "message", "requirement", "change", "property"),
)
SKETCH = """\
<svg xmlns="http://www.w3.org/2000/svg" xmlns:x="http://www.w3.org/1999/xlink" viewBox="0 0 90 40"
     onload="alert(1)">
  <script>alert(2)</script>
  <style>@import "other.css";</style>
  <foreignObject><iframe xmlns="http://www.w3.org/1999/xhtml" src="other.html"/></foreignObject>
  <image x:href="other.png" width="5" height="5"/>
  <use href="other.svg#a"/>
  <a href="javascript:alert(3)"><text x="5" y="20" onclick="alert(4)">kept</text></a>
  <set attributeName="href" to="javascript:alert(5)"/>
  <rect id="box" width="9" height="9" fill="url(other.svg#a)" style="fill:u\\72l(other.svg)"/>
  <use x:href="#box" x="70" marker-end="url(#box)"/>
</svg>
"""


def write(folder, spec=SPEC, sketch=SKETCH):
    (folder / "sketch.svg").write_text(sketch, encoding="utf-8")
    (folder / "zoo.py").write_text(spec, encoding="utf-8")
    return folder / "zoo.py"

from fractions import Fraction

import pytest

from exgen.document.blocks import Array, Cell, Formula, Mark, Table
from exgen.render.html import Html
from exgen.render.lean_html import LeanHtml, TypedHtml, text_math


@pytest.mark.parametrize(
    ("tex", "html"),
    [
        (r"-\frac{3}{2}x_{12} \le 4", "−3/2 x₁₂ ≤ 4"),
        (r"z_j - c_{j} < 0", "z<sub>j</sub> − c<sub>j</sub> &lt; 0"),
        (r"c_B^T B^{-1}", "c<sub>B</sub><sup>T</sup> B⁻¹"),
        (r"x_{a1} + x_{2}^{+} + y^*", "xₐ₁ + x₂⁺ + y<sup>*</sup>"),
        (r"\frac{1 - \alpha}{2}", "(1 − α)/2"),
        (r"\frac{1}{y_{rk}}", "1/(y<sub>rk</sub>)"),
    ],
)
def test_maths_is_written_as_text(tex, html):
    assert text_math(tex) == html


@pytest.mark.parametrize(
    ("tex", "tag"),
    [(r"\sqrt{2}", "msqrt"), (r"\left. x \right|", "mi"), (r"\begin{pmatrix}1\end{pmatrix}", "mtable")],
)
def test_what_text_cannot_say_stays_mathml(tex, tag):
    assert text_math(tex).startswith("<math>") and f"<{tag}>" in text_math(tex)


TABLE = Table(
    (
        (Cell(""), Cell("a<b"), Cell("c")),
        (Cell("r"), Cell(Fraction(10)), Cell(Fraction(-3, 2), Mark.PIVOT)),
    ),
    row_rules=(1,),
    column_rules=(1,),
)


def test_a_lean_table_keeps_its_rules_and_its_pivot_with_no_style_on_a_cell():
    html = LeanHtml("en").blocks([TABLE])
    assert "<td>a&lt;b</td>" in html and '<td>10</td><td><span class="pivot"' in html
    assert '<colgroup span="1" style="border-right' in html and html.count('<tr style="border-top') == 1


def test_a_typed_table_keeps_its_columns_apart_and_aligned():
    html = TypedHtml("en").blocks([TABLE])
    assert html.endswith("><u>  │ a&lt;b      c</u>\nr │  10 (-3/2)</pre>")


def test_a_matrix_with_rows_but_no_column_is_a_pair_of_brackets():
    assert "mtable" not in Html("it").blocks([Formula(((Array(((), ())),),))])

import re
from xml.etree import ElementTree

from exgen.document.drawing import Line
from exgen.render.charts import WIDTH, ranking
from exgen.render.svg import svg


def test_bars_are_in_proportion_and_the_longest_fits():
    bars = [shape.points for shape in ranking([("a", 9), ("b", 3)], "").shapes if isinstance(shape, Line)]
    long, short = (right[0] - left[0] for left, right, *_ in bars)
    assert long == 3 * short and bars[0][1][0] < WIDTH


def test_in_svg_a_label_stays_text_and_a_place_has_two_decimals():
    drawn = svg(ranking([("a<b & c", 7), ("d", 3), ("e", 1)], ""), "en")
    assert "a<b & c" in ElementTree.fromstring(drawn).itertext()
    assert not re.search(r"\d\.\d{3}", drawn)

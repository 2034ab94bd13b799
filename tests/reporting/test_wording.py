import pytest

from covers.reporting import wording


@pytest.mark.parametrize(
    ("function", "arguments", "text"),
    [
        (wording.ordinal, [1], "1st"),
        (wording.ordinal, [12], "12th"),
        (wording.ordinal, [23], "23rd"),
        (wording.ordinal, [1111], "1,111th"),
        (wording.number, [1200.0], "1,200"),
        (wording.number, [2.5], "2.5"),
        (wording.number, [0], "0"),
        (wording.percent, [1], "100%"),
        (wording.percent, [0.030540], "3.05%"),
        (wording.percent, [0.009826, 0.030540], "0.98%"),
        (wording.percent, [0.0000123, 0.030540], "0.0012%"),
        (wording.percent, [1e-300], "≈0%"),
        (wording.tiny, [1.66e-11], "1.7\u00a0×\u00a010⁻¹¹"),
        (wording.tiny, [0.25], "0.25"),
        (wording.listed, [["A", "B", "C"]], "A, B and C"),
        (wording.listed, [["A", "B", "C", "D"]], "A, B and 2 others"),
        (wording.of_the_top, [0, 10, "stay"], "none of the top ten stays"),
        (wording.of_the_top, [11, 30, "stay"], "11 of the top 30 stay"),
        (wording.of_the_top, [2, 2, "stay"], "both of the top two stay"),
        (wording.of_the_top, [0, 1, "stay"], "the leader does not stay"),
    ],
)
def test_numbers_and_lists_as_text(function, arguments, text):
    assert function(*arguments) == text

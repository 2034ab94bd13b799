import logging

import pytest

from covers.errors import CoversError, in_python_terms, with_arguments


@pytest.mark.parametrize(
    ("worded", "for_python"),
    [
        ("Rank them with --graph collab.", "Rank them with graph='collab'."),
        ("--alpha must be below 1.", "`alpha` must be below 1."),
        ("Try --infer-originals.", "Try infer_originals=True."),
        ("Widen or drop --years.", "Widen or drop `years`."),
        ("Write --years 1960:", "Write years=(1960, None)"),
        ("Change --seed.", "Change `seeds`."),
        (
            "Add --artist NAME --column song=1 --column 'original_artist=Who did it'.",
            "Add artist='NAME' columns={'song': '1', 'original_artist': 'Who did it'}.",
        ),
        ("--artist-table FILE or --artist 'The Who'", "artist_table='FILE' or artist='The Who'"),
        ("covers rank --top 0 lists them.", "covers.rank(dataset, top=0) lists them."),
        ("As PATH: covers build 'my file.csv'", "As PATH: covers.build('my file.csv')"),
        ("Run covers build again.", "Run covers.build again."),
        ("See covers check.", "See covers.check."),
        ("data/--top.csv and '--strict' hold A--top", "data/--top.csv and '--strict' hold A--top"),
    ],
)
def test_flags_become_arguments(worded, for_python):
    assert with_arguments(worded) == for_python


def test_only_a_python_caller_gets_the_rewording(caplog):
    log = logging.getLogger("covers")
    with pytest.raises(CoversError, match=r"^Use strict=True\.$"), in_python_terms():
        log.warning("Use %s.", "--exact-names")
        raise CoversError("Use --strict.")
    log.warning("Use --exact-names.")
    assert caplog.messages == ["Use exact_names=True.", "Use --exact-names."]

"""`covers report`: one HTML file that opens offline."""

from importlib import metadata
from pathlib import Path
from typing import Any

from covers.dataset.model import Dataset, sources_of
from covers.files import replacing
from covers.ranking.options import RankOptions
from covers.reporting.blocks import LeftOut, Section
from covers.reporting.render import single_file
from covers.reporting.sections.answer import answer
from covers.reporting.sections.artists import artists_section, panel
from covers.reporting.sections.decades import decades_section
from covers.reporting.sections.groups import fields_shown, groups_section
from covers.reporting.sections.network import network_section
from covers.reporting.sections.other_graphs import other_graphs_section
from covers.reporting.sections.ranking import ranking_section
from covers.reporting.sections.sources import sources_section
from covers.reporting.sections.trust import trust_section
from covers.reporting.subject import Subject
from covers.steps import Advance, silently

_SCRIPTS = ("explain.js", "network.js", "table.js", "report.js")
_STEPS = (
    ("Comparing with the count", ranking_section),
    ("Ranking the other graphs", other_graphs_section),
    ("Laying out the network", network_section),
    ("Ranking the decades", decades_section),
    ("Explaining ranks", artists_section),
    ("Checking the scores", trust_section),
    ("Listing the sources", sources_section),
)


def write_report(dataset: Dataset, path: Path, options: RankOptions, **settings: Any) -> None:
    sources = sources_of(dataset)
    sources.refuse(path)
    html = report_html(dataset, options, **settings)
    with replacing(path, sources) as temporary:
        temporary.write_bytes(html.encode())


def report_html(
    dataset: Dataset,
    options: RankOptions,
    *,
    command: str,
    top: int = 10,
    title: str | None = None,
    random_seed: int = 0,
    advance: Advance = silently,
) -> str:
    """The same arguments give the same bytes."""
    subject = Subject(dataset, options, top, random_seed, advance)
    sections: list[Section | LeftOut] = []
    for done, (step, section_of) in enumerate(_STEPS):
        advance(step, done, len(_STEPS))
        sections.append(section_of(subject))
    groups = [
        groups_section(subject, field, f"groups-{number}")
        for number, field in enumerate(fields_shown(subject), 1)
    ]
    at = 0 if options.by else 2
    sections[at:at] = groups
    opening = answer(subject)
    advance("Writing the page")
    nodes = [n for section in sections if isinstance(section, Section) for n in section.explained]
    nodes += [place.node for column in opening.columns for place in column.places]
    return single_file(
        "report.html",
        *_SCRIPTS,
        title=title or opening.headline,
        version=metadata.version("covers"),
        answer=opening,
        sections=sections,
        subject=subject,
        kind=subject.kind,
        command=command,
        panels=[panel(subject, node) for node in dict.fromkeys(nodes)],
    )

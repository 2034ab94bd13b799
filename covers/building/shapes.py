"""What a source's shape means: pair lists, lists of originals, and how its credits are written."""

import pyarrow.compute as pc

from covers.artists.mentions import Form
from covers.errors import CoversError
from covers.reading.records import Cells, Records, text_array


def in_common_roles(records: Records) -> dict[str, Cells]:
    cells = dict(records.cells)
    if "source" in cells:
        cells["artist"], target = cells.pop("source"), cells.pop("target")
        kinds = cells.get("edge_type", text_array([""] * len(target)))
        undirected = pc.match_substring_regex(kinds, "(?i)undirected|collab|mutual")
        if pc.any(undirected).as_py():
            cells["guest"] = pc.if_else(undirected, target, "")
        if not pc.all(undirected).as_py():
            cells["original_artist"] = pc.if_else(undirected, "", target)
    elif not cells.keys() & {"artist", "artist_id"}:
        _refuse_unless_credits(records)
        for role in ("artist", "artist_id", "date"):
            if f"original_{role}" in cells:
                cells[role] = cells[f"original_{role}"]
    return cells


def _refuse_unless_credits(records: Records) -> None:
    """A table of originals alone is usually one band's song list, unless it lists joint credits."""
    ids = records.cells.get("original_artist_id")
    problem = f"{records.source} has no performer column, so it holds no covers."
    fix = "If it is one band's song list, add --artist NAME; else add --column artist=NAME."
    has_joint_ids = ids is not None and pc.any(pc.match_substring_regex(ids, "[+,;|]")).as_py()
    if not has_joint_ids and "original_artist" not in records.list_roles:
        raise CoversError(f"{problem} {fix}")
    records.notes.append(f"{problem} Its joint credits give collaborations. {fix}")


def credit_form(records: Records, role: str) -> Form:
    if "source" in records.cells:
        return Form.NAME
    if role == "artist" and "artist" not in records.cells:
        return Form.LIST if "original_artist" in records.list_roles else Form.CREDIT
    if role in records.list_roles:
        return Form.LIST
    return Form.VERSIONS if _slash_parts_versions(records, role) else Form.CREDIT


def _slash_parts_versions(records: Records, role: str) -> bool:
    """`Johnny Cash / Nine Inch Nails` dated `2002 / 1994` is two recordings, not a duet."""
    names, dates = records.cells.get(role), records.cells.get(role.replace("artist", "date"))
    if role == "guest" or names is None or dates is None:
        return False
    slashed = pc.match_substring(names, "/")
    two_dates = pc.match_substring_regex(dates.filter(slashed), r"\d{4} */ *\d{4}")
    if (pc.sum(two_dates).as_py() or 0) * 4 <= len(two_dates):
        return False
    records.notes.append(
        f"{records.source}: its dates show that a slash in {role} parts separate recordings, so "
        f"{len(two_dates):,} such credits were kept whole. --aliases can settle them."
    )
    return True

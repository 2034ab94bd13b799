import re
import shlex


def suggestions_in(message):
    """The (sentence, flags) that a command printed."""
    found = re.findall(r"^  \d\. (.+)\n     (--.+)$", message, re.MULTILINE)
    return [(sentence, shlex.split(flags)) for sentence, flags in found]

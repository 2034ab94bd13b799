"""The page's colours and typeface. Each is also a CSS variable: MID_BLUE is --mid-blue.

Blue and orange stay apart under every common kind of colour blindness.
"""

INK = "#1b2430"
MUTED = "#5a6470"
RULE = "#dfe2e6"
GREY = "#a3acb7"
WASH = "#f4f5f7"
PAPER = "#ffffff"
BLUE = "#17599c"
MID_BLUE = "#7fb0dd"
PALE_BLUE = "#cfe1f3"
ORANGE = "#c2540a"

SANS = '"Helvetica Neue", Helvetica, Arial, sans-serif'

"""HTML reports. Internal; this file must stay free of imports."""

"""Who is who: name keys, credit splitting, aliases and ids. Internal."""

"""Records to songs, their originals and their covers."""

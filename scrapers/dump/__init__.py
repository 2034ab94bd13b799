"""The MusicBrainz database dump: one pass over the archive, then joins in DuckDB."""

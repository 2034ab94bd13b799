"""The MusicBrainz web service, and the rules that it shares with the dump."""

"""Facts of the MusicBrainz model that hold for the web service and the dump alike."""

RECORDING_URL = "https://musicbrainz.org/recording/"

PERFORMANCE = "a3005666-a872-32c3-ad06-98af558e99b0"
# Attributes of a performance: those that are kept as marks, and one that rules it out.
MARKS = {
    "cover": "1e8536bd-6eda-3822-8e78-1c0f4d3d2113",
    "live": "70007db6-a8bc-46d7-a770-80e6a0bb551a",
    "medley": "37da3398-5d1b-4acb-be25-df95e33e423c",
    "partial": "d2b63be6-91ec-426a-987a-30b47f8aae2d",
}
KARAOKE = "3d984f6e-bbe2-4620-9425-5f32e945b60d"
WRITING = {
    "composer": "d59d99ea-23d4-4a80-b066-edca32ee158f",
    "lyricist": "3e48faba-ec01-47fd-8e89-30e81161661c",
    "writer": "a255bca1-b157-4518-9108-7b147dc3fc68",
}
PART_OF_AREA = "de7cc874-8b1b-3a05-8272-f3834c968fb7"
ARTIST_TYPES = ("Person", "Group", "Other", "Character", "Orchestra", "Choir")  # By id, from 1.
CANCELLED_STATUS = 6

PLACEHOLDER_IDS = (
    "89ad4ac3-39f7-470e-963a-56509c546377",
    "f731ccc4-e22a-43af-a747-64213329e088",
    "33cf029c-63b0-41a0-9855-be2a3665fb3b",
    "314e1c25-dde7-4e4d-b2f4-0a7b9f7c56dc",
    "125ec42a-7229-4250-afc5-e057484327fe",
    "eec63d3c-3b81-4ad4-b1e4-7c147d4d2b61",
    "9be7f096-97ec-4615-8957-8d40b5dcbc41",
)
# Listed one by one, since real bands such as [spunge] have brackets too.
PLACEHOLDER_NAMES = (
    *("various artists", "deleted artist", "[anonymous]", "[church chimes]", "[data]", "[deleted]"),
    *("[dialogue]", "[disney]", "[language instruction]", "[nature sounds]", "[news report]"),
    *("[no artist]", "[theatre]", "[traditional]", "[unknown]"),
)

# Everyone after such a join phrase is a guest. The syntax suits both Python and DuckDB.
GUEST_PHRASE = r"(?i)\b(feat|ft|featuring|with)\b|\bw/"

LEFT_OUT_KARAOKE = "karaoke"
LEFT_OUT_PLACEHOLDER = "placeholder or missing artist"
LEFT_OUT_UNTITLED = "work without a title"

"""The `format_version` of all the JSON that commands print and that `to_dict` gives."""

JSON_VERSION = 1

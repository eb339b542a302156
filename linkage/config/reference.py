"""The reference of settings, in Markdown."""

import json

from linkage.config.settings import LOGIN, REQUIRED, TABLES, Setting


def _row(key: str, setting: Setting) -> str:
    if setting.default is REQUIRED:
        default = "required"
    else:
        default = "none" if setting.default is None else f"`{json.dumps(setting.default)}`"
    return f"| `{key}` | {default} | {setting.meaning} | {setting.kind.allowed} |"


def reference_text() -> str:
    lines = []
    for heading, table in TABLES.items():
        lines += [f"### `{heading}`", ""]
        if heading != "[[participants]]" and LOGIN.items() <= table.items():
            lines += [f"As for a participant: {', '.join(f'`{key}`' for key in LOGIN)}. And:", ""]
            table = {key: setting for key, setting in table.items() if key not in LOGIN}
        lines += ["| Key | Default | Meaning | Allowed |", "|---|---|---|---|"]
        lines += [*(_row(key, setting) for key, setting in table.items()), ""]
    return "\n".join(lines)

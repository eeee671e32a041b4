"""Writes every template in this folder again: python workbook_templates/generate.py"""

import contextlib
import io
from pathlib import Path

from xl_surcharge._cli import main
from xl_surcharge._examples import EXAMPLES
from xl_surcharge._workbook.showcase.workbook import build_showcase
from xl_surcharge._workbook.templates import TEMPLATES, build_template

COMMANDS = {
    "example_table_5_2.xlsx": "calc table_5_2_loads.csv -H 10 --step 2 --compare --final",
    "example_table_5_3.xlsx": "calc table_5_3_loads.csv -H 16 --step 2 --final",
    "example_appendix_c.xlsx": "calc appendix_c_example_loads.csv -H 20 --step 5 --compare --final",
    "example_site.xlsx": "calc site_loads.csv -H 18 --section worst --scenario worst --spacing 8",
    "example_soil.xlsx": ("calc soil_loads.csv -H 16 --soil soil_layers.csv --settings soil_settings.csv"),
    "appendix_c_tables.xlsx": "tables",
}
# No command writes it, since it is the same for every job.
FUNCTIONS_BOOK = "functions.xlsx"
NAMES = (*TEMPLATES, *COMMANDS, FUNCTIONS_BOOK)


def generate(name: str, folder: Path) -> Path:
    if name not in COMMANDS:
        (folder / name).write_bytes(
            build_template(TEMPLATES[name]) if name in TEMPLATES else build_showcase()
        )
        return folder / name
    words = [str(EXAMPLES / word) if word.endswith(".csv") else word for word in COMMANDS[name].split()]
    with contextlib.redirect_stdout(io.StringIO()):
        status = main([*words, "-o", str(folder / name), "--force"])
    if status:
        raise SystemExit(status)
    return folder / name


if __name__ == "__main__":
    for template in NAMES:
        print(generate(template, Path(__file__).parent))

"""The ribbon's markup, which Excel drops whole and in silence if any of it is not valid."""

import io
import re
import zipfile
from xml.etree import ElementTree

import pytest

from tests.addin.rig.excel import read_modules
from tests.addin.rig.ribbon import write_calls
from xl_surcharge._addin.build import with_wrappers
from xl_surcharge._addin.wrappers import RIBBON_MODULE
from xl_surcharge._workbook.templates import TEMPLATES

NAMESPACE = "{http://schemas.microsoft.com/office/2006/01/customui}"
RELATIONSHIP = "http://schemas.microsoft.com/office/2006/relationships/ui/extensibility"

# The part of Microsoft's schema, customUI.xsd of 2006/01, that we use. Look up anything new there first.
NAME, TEXT = r"[A-Za-z_][\w.-]{0,1023}", r".{1,1024}"
VALUES = {"id": NAME, "imageMso": NAME, "size": "normal|large"} | dict.fromkeys(
    ("label", "supertip", "tag", "onAction"), TEXT
)
CONTROL = {"id", "label", "tag", "imageMso", "supertip"}
# An element's attributes, and the least and most children that it takes, by its parent and itself.
ELEMENTS = {
    (None, "customUI"): (set(), 0, 1),
    ("customUI", "ribbon"): (set(), 0, 1),
    ("ribbon", "tabs"): (set(), 1, 100),
    ("tabs", "tab"): ({"id", "label"}, 0, 100),
    ("tab", "group"): ({"id", "label"}, 0, 1000),
    ("group", "menu"): (CONTROL | {"size"}, 0, 1000),
    ("group", "button"): (CONTROL | {"size", "onAction"}, 0, 0),
    ("menu", "button"): (CONTROL | {"onAction"}, 0, 0),
}


@pytest.fixture(scope="module")
def markup(addin):
    """Found as Excel finds it."""
    parts = zipfile.ZipFile(io.BytesIO(addin))
    related = ElementTree.fromstring(parts.read("_rels/.rels"))
    assert len({entry.get("Id") for entry in related}) == len(related)
    (target,) = (entry.get("Target") for entry in related if entry.get("Type") == RELATIONSHIP)
    assert b'<Default Extension="xml" ContentType="application/xml"/>' in parts.read("[Content_Types].xml")
    return ElementTree.fromstring(parts.read(target))


def assert_valid(element, parent=None):
    assert element.tag.startswith(NAMESPACE)
    name = element.tag.removeprefix(NAMESPACE)
    attributes, least, most = ELEMENTS[parent, name]
    assert set(element.attrib) <= attributes
    assert ("id" in element.attrib) == ("id" in attributes)
    assert all(re.fullmatch(VALUES[key], value) for key, value in element.items()), element.attrib
    assert least <= len(element) <= most
    assert not f"{element.text or ''}{element.tail or ''}".strip()
    for child in element:
        assert_valid(child, name)


def test_the_markup_keeps_to_the_schema(markup):
    assert_valid(markup)
    ids = [element.get("id") for element in markup.iterfind(".//*[@id]")]
    assert len(set(ids)) == len(ids)


def test_the_tab_has_its_buttons_and_every_plain_template(markup):
    controls = {control.get("label"): control for control in markup.iterfind(".//{*}group/*")}
    assert list(controls) == ["New package", "Finish", "Bind", "Submit", "Check", "Help"]
    assert {f"{button.get('id')}.xlsx" for button in controls["New package"]} == {
        name for name, template in TEMPLATES.items() if not template.uses_addin
    }


def test_every_button_has_its_macro_and_no_cell_can_call_it(markup, modules):
    declared = re.findall(r"^.*\b(?:Sub|Function) \w+\(.*\)", modules[RIBBON_MODULE], re.MULTILINE)
    assert declared == ["Public Sub SurchargeButton(control As IRibbonControl)"]
    actions = {button.get("onAction") for button in markup.iterfind(".//{*}button")}
    assert actions == {f"{RIBBON_MODULE}.SurchargeButton"}


def test_a_workbook_with_wrappers_has_no_ribbon(tmp_path):
    built = with_wrappers(write_calls(tmp_path / "calls.xlsx").read_bytes())
    assert RIBBON_MODULE not in read_modules(built)
    assert not any("customUI" in name for name in zipfile.ZipFile(io.BytesIO(built)).namelist())

"""The VBA modules: fixed code from the vba folder, and a wrapper and help for each declared function."""

from pathlib import Path

from .._core.units import US, Constant, Dimension
from .._functions import FUNCTIONS, WorksheetFunction
from .._functions.parameters import Number, Parameter, Word
from .identity import VBA_MARK, VBA_MODULES, WHY_FUNCTION
from .settings import SETTINGS_FUNCTIONS, AddinSettings, xlwings_declarations
from .vba_text import argument_names, literal, procedures, text_function

CLASS_MODULES = ("SurchargeLauncher", "SurchargeEvents")
RIBBON_MODULE = "SurchargeRibbon"
_FIXED_CODE = Path(__file__).with_name("vba")
_LONGEST_HELP = 255


def vba_modules(settings: AddinSettings) -> dict[str, str]:
    """Each module's source by name."""
    sources = _common_code()
    sources["SurchargeSettings"] = settings.as_vba()
    head, option, rest = sources["SurchargeLauncher"].partition("Option Explicit\n")
    sources["SurchargeLauncher"] = f"{head}{option}\n{xlwings_declarations(settings)}{rest}"
    return {name: f"{VBA_MARK}\n{sources[name]}".replace("\n", "\r\n") for name in VBA_MODULES}


def addin_modules(settings: AddinSettings) -> dict[str, str]:
    """Those that a workbook may hold too, and the ribbon's, which only the add-in has."""
    ribbon = f"{VBA_MARK}\n{_common_code()[RIBBON_MODULE]}".replace("\n", "\r\n")
    return vba_modules(settings) | {RIBBON_MODULE: ribbon}


def own_procedures(module: str) -> set[str]:
    """The names, in capitals, of those that we write in that module. Any other there is the user's."""
    if module == "SurchargeSettings":
        return {name.upper() for name in SETTINGS_FUNCTIONS}
    from_xlwings = {"XLPYDLLACTIVATEAUTO"} if module == "SurchargeLauncher" else set()
    return procedures(_common_code()[module]) | from_xlwings


def _common_code() -> dict[str, str]:
    """What is the same on every machine."""
    files = [*_FIXED_CODE.glob("*.bas"), *_FIXED_CODE.glob("*.cls")]
    sources = {file.stem: file.read_text(encoding="ascii") for file in files}
    sources["SurchargeFunctions"] += "".join(map(_wrapper, FUNCTIONS.values()))
    sources["SurchargeHelp"] += _help()
    return sources


def _wrapper(function: WorksheetFunction) -> str:
    names = argument_names(function.names, taken=(function.name, "SurchargeResult"))
    declared = (
        name if parameter.is_required else f"Optional {name}"
        for name, parameter in zip(names, function.parameters, strict=True)
    )
    return (
        f"\nPublic Function {function.name}({', '.join(declared)})\n"
        f'    {function.name} = SurchargeResult("{function.name}", {literal(" ".join(function.names))}, '
        f"Array({', '.join(names)}))\n"
        "End Function\n"
    )


def _help() -> str:
    described = {
        name: (_summary(function), [_hint(parameter) for parameter in function.parameters])
        for name, function in FUNCTIONS.items()
    }
    described[WHY_FUNCTION] = (
        "The reason for a surcharge function's error, in words. Empty if there is no error.",
        ["The cell that shows the error. Of a range, the first error is explained."],
    )
    lines = ["\nPrivate Sub DescribeAll()", "    Dim hints() As String"]
    for name, (summary, hints) in described.items():
        lines.append(f"    ReDim hints(0 To {max(len(hints) - 1, 0)})")
        lines += [f"    hints({position}) = {literal(hint)}" for position, hint in enumerate(hints)]
        lines.append(f'    Describe "{name}", {literal(summary)}, hints')
    return "\n".join([*lines, "End Sub\n", text_function("SurchargeNames", " ".join(described))])


def _summary(function: WorksheetFunction) -> str:
    units = _units(function.gives)
    return _fitted(function.summary, units and f"Gives {units}", f"Source: {function.source}")


def _hint(parameter: Parameter) -> str:
    if isinstance(parameter, Word):
        default = parameter.default and f'Default: "{parameter.default}"'
        return _fitted(parameter.help, f"Give {parameter.allowed}", default)
    if isinstance(parameter, Number):
        units = _units(parameter.quantity.dimension)
        meaning = f"{parameter.help} ({units})" if units else parameter.help
        return _fitted(meaning, f"Give {parameter.allowed}", _default(parameter))
    return _fitted(parameter.help, None if parameter.is_required else "Optional")


def _default(parameter: Number) -> str | None:
    default = parameter.quantity.default
    if default is None:
        return None
    unit = f" {default.dimension.us}" if isinstance(default, Constant) else ""
    return f"Default: {parameter.quantity.default_help or f'{parameter.default(US):g}{unit}'}"


def _units(dimension: Dimension) -> str:
    return dimension.us if dimension.us == dimension.si else f"{dimension.us} or {dimension.si}"


def _fitted(*sentences: str | None) -> str:
    """The sentences on one line. Excel refuses longer help."""
    text = " ".join(" ".join(sentence.split()).rstrip(".") + "." for sentence in sentences if sentence)
    return text if len(text) <= _LONGEST_HELP else text[: _LONGEST_HELP - 3].rsplit(" ", 1)[0] + "..."

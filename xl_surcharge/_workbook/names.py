"""The defined names of a calc package. Reading a package back relies on those of the inputs."""

from .._core import caltrans, job, rectangle
from .._core.quantity import Quantity
from .._core.units import Dimension
from .._formulas.expression import Expr

# Raise it with any change to a package's cells, and keep reading every earlier one.
FORMAT = 3
FORMAT_VERSION = Expr("FormatVersion")
ROWS_BELOW_LOADS = 3
WRITTEN_AS = Expr("WrittenAs")

# Those that a package has stand in this order.
SHEETS = (
    "Summary",
    "Changes",
    "Inputs",
    "Working",
    "Along the wall",
    "Comparison",
    "Table 5-3",
    "Table 5-2",
    "Soil",
    "Soil working",
    "Soil pressures",
)

# Inputs, as typed.
WALL_HEIGHT = Expr("WallHeight")
STEP_INPUT = Expr("DepthStep")
BOTTOM_INPUT = Expr("BottomDepth")
RULES_INPUT = Expr("Rules")
WALL_INPUT = Expr("WallStiffness")
HS_INPUT = Expr("MinimumDepth")
SECTION_INPUT = Expr("Section")
SCENARIO_INPUT = Expr("Scenario")
SPACING_INPUT = Expr("PileSpacing")
SUPPORT_INPUT = Expr("Support")
LOAD_TABLE = Expr("LoadTable", is_array=True)
# The table with its header and the rows below it. A row inserted at the table's very edge grows only this.
LOAD_AREA = Expr("LoadArea", is_array=True)
BELOW_LOAD_TABLE = Expr("BelowLoadTable", is_array=True)
TITLE_BLOCK = {
    "Project": "Project",
    "Job": "JobNumber",
    "By": "CalcBy",
    "Checked": "CheckedBy",
    "Date": "CalcDate",
    "Notes": "Notes",
    "Firm": "Firm",
    "Revision": "Revision",
    "Check date": "CheckDate",
    "Wall": "WallName",
}
WALL_NAME = TITLE_BLOCK["Wall"]
NOTES = TITLE_BLOCK["Notes"]
# In a bound workbook these stand once, and every other name is a wall's. Notes stand in both ways.
SHARED = tuple(name for name in TITLE_BLOCK.values() if name not in (WALL_NAME, NOTES))

_LENGTH = Dimension.LENGTH
LANE_INPUTS = (
    Quantity("LanePressure", "Table 5-2: strip's Q", Dimension.PRESSURE, default=caltrans.TRAFFIC),
    Quantity(
        "LaneNear", "Table 5-2: strip's L1", _LENGTH, default=0.0, default_help="a lane centered on the loads"
    ),
    Quantity("LaneFar", "Table 5-2: strip's L2", _LENGTH, default=0.0, default_help="one lane beyond L1"),
)
PILE_SPACING = job.SPACING._replace(
    name=SPACING_INPUT.text, help="Pile spacing", default=0.0, default_help="none"
)
# The fields of a job that they hold are efp, k and gamma.
LADBS_INPUTS = tuple(
    quantity._replace(name=name, help=label, default=0.0, default_help="not used")
    for quantity, name, label in (
        (rectangle.EFP, "MethodAFluidPressure", "LADBS A: fluid pressure"),
        (rectangle.K, "MethodBCoefficient", "LADBS B: coefficient K"),
        (rectangle.GAMMA, "MethodBWeight", "LADBS B: unit weight γ"),
    )
)
# The comparison takes these where the job has none of its own.
_TO_COMPARE = Quantity("", "", above_low=True, default=0.0, default_help="not compared")
COMPARISON_INPUTS = (
    _TO_COMPARE._replace(
        name="FluidPressure", help="To compare: fluid pressure", dimension=Dimension.UNIT_WEIGHT
    ),
    _TO_COMPARE._replace(name="SoilCoefficient", help="To compare: coefficient K"),
    _TO_COMPARE._replace(
        name="SoilWeight", help="To compare: unit weight γ", dimension=Dimension.UNIT_WEIGHT
    ),
    Quantity("TrafficDistance", "To compare: traffic at", _LENGTH, default=0.0, default_help="the nearest"),
)

# Inputs, checked. Each is an error for as long as any input is wrong, and so is every result.
PROBLEM = Expr("InputProblem")
HEIGHT = Expr("Height")
STEP = Expr("Step")
BOTTOM = Expr("Bottom")
HS = Expr("DepthOfMinimum")
SECTION = Expr("SectionUsed")
WALL_SHARE = Expr("WallShare")
RULES_NUMBER = Expr("RulesNumber")
SPACING = Expr("Spacing")
STEP_COUNT = Expr("StepCount")

# Results.
SCENARIO_USED = Expr("ScenarioUsed")
SIMPLIFIED_DEPTHS = Expr("SimplifiedDepths", is_array=True)
SIMPLIFIED_PRESSURE = Expr("SimplifiedPressure", is_array=True)
HANDOFF = Expr("HandOff", is_array=True)
DEPTHS = Expr("Depths", is_array=True)
DESIGN_PRESSURE = Expr("DesignPressure", is_array=True)
SUM = Expr("SumOfLoads", is_array=True)
RESULTANT = Expr("Resultant")
RESULTANT_DEPTH = Expr("ResultantDepth")
PEAK_PRESSURE = Expr("PeakPressure")
PEAK_DEPTH = Expr("PeakDepth")
LOAD_PRESSURES = Expr("LoadPressures", is_array=True)
LOADS_FORCE = Expr("LoadsForce")
BASE_MOMENT = Expr("BaseMoment")
EQUIVALENT_UNIFORM = Expr("EquivalentUniform")
PILE_FORCE = Expr("PileForce")
PILE_MOMENT = Expr("PileMoment")
SETBACK = Expr("Setback")
WARNINGS = Expr("Warnings")
SOIL_PROBLEM = Expr("SoilProblem")
SOIL_WARNINGS = Expr("SoilWarnings")
SOIL_BASIS = Expr("SoilBasis")
TOTAL_FORCE = Expr("TotalForce")
TOTAL_DEPTH = Expr("TotalDepth")
TOTAL_MOMENT = Expr("TotalMoment")
FLOOR_LINE = Expr("FloorLine")
RULES_LINE = Expr("RulesLine")
TITLE_LINE = Expr("TitleLine")

# Of a bound workbook.
WARNING_COUNT = Expr("WarningCount")
PAGE_COUNTS = Expr("PageCounts", is_array=True)
# Of the page Changes.
EARLIER_FACTS = Expr("EarlierFacts", is_array=True)
CHANGES_HOLD = Expr("ChangesHold")


def of_wall(number: int, name: Expr | str) -> Expr:
    """As a bound workbook has it. Wall 0 is that of a package that is not bound."""
    return Expr(f"Wall{number}_{name}" if number else str(name))

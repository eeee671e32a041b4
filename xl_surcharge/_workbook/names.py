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
    "Inputs",
    "Soil",
    "Soil pressures",
    "Scenarios",
    "Table 5-3",
    "Table 5-2",
    "Along the wall",
    "Comparison",
    "Working",
    "Soil working",
    "Equations",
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
}

_LENGTH = Dimension.LENGTH
LANE_INPUTS = (
    Quantity("LanePressure", "Strip pressure, Q", Dimension.PRESSURE, default=caltrans.TRAFFIC),
    Quantity("LaneNear", "Near edge, L1", _LENGTH, default=0.0, default_help="a lane centered on the loads"),
    Quantity("LaneFar", "Far edge, L2", _LENGTH, default=0.0, default_help="one lane beyond L1"),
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
COMPARISON_INPUTS = (
    Quantity("FluidPressure", "Equivalent fluid pressure", Dimension.UNIT_WEIGHT, above_low=True),
    Quantity("SoilCoefficient", "Earth pressure coefficient, K", above_low=True),
    Quantity("SoilWeight", "Soil unit weight", Dimension.UNIT_WEIGHT, above_low=True),
    Quantity(
        "TrafficDistance", "Distance to traffic", _LENGTH, default=0.0, default_help="nearest traffic load"
    ),
)
COMPARISON_ENTRIES = (*(quantity.name for quantity in COMPARISON_INPUTS), SUPPORT_INPUT.text)

# Inputs, checked. Each is an error for as long as any input is wrong, and so is every result.
PROBLEM = Expr("InputProblem")
HEIGHT = Expr("Height")
STEP = Expr("Step")
BOTTOM = Expr("Bottom")
HS = Expr("DepthOfMinimum")
SECTION = Expr("SectionY")
WALL_SHARE = Expr("WallShare")
RULES_NUMBER = Expr("RulesNumber")
SPACING = Expr("Spacing")
STEP_COUNT = Expr("StepCount")

# Results.
DEPTHS = Expr("Depths", is_array=True)
DESIGN_PRESSURE = Expr("DesignPressure", is_array=True)
SUM = Expr("SumOfLoads", is_array=True)
RESULTANT = Expr("Resultant")
RESULTANT_DEPTH = Expr("ResultantDepth")
PEAK_PRESSURE = Expr("PeakPressure")
PEAK_DEPTH = Expr("PeakDepth")
LOAD_PRESSURES = Expr("LoadPressures", is_array=True)
LOADS_FORCE = Expr("LoadsForce")
RULES_FORCE = Expr("RulesForce")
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
SCENARIOS_ARE_SEARCHED = Expr("ScenariosAreSearched")
TOTAL_MOMENT = Expr("TotalMoment")
FLOOR_LINE = Expr("FloorLine")
RULES_LINE = Expr("RulesLine")
TITLE_LINE = Expr("TitleLine")
JOB_LINE = Expr("JobLine")

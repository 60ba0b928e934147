import numpy as np
import pytest

from tests.plans import DAY
from tropigui.formats.matrix.read import read_matrix
from tropigui.formats.matrix.write import VECTORS, Matrix, Notation, as_latex, as_numpy, as_table
from tropigui.plan.time.units import Units
from tropigui.support.errors import PlanError

DAYS = Notation(Units())
NAMES = ["R&D_1 {50%} \\ #[x]", '=SUM(A1) "q"', "7"]
SQUARE = Matrix(
    np.array([[0, -np.inf, 1], [-DAY, 2.5 * DAY, DAY / 3], [0, 0, 0]]), NAMES, NAMES, "C*"
)


def days(text, notation=DAYS):
    return np.nan_to_num(read_matrix(text, notation).values / DAY, nan=-np.inf, neginf=-np.inf)


@pytest.mark.parametrize(
    "text",
    [
        "0\t-inf\n-1.5\t2\n",
        "0\t\r\n−1.5\t2d\r\n",
        "0 −∞\n\n-1.5   2",
        "0 .\n-3/2 2",
        "0,·\n-1.5,2",
        "0; -Inf\n-12h; 2",
        "\tA\tB\nA\t0\t\nB\t-1.5\t2",
        "A B\n0 -inf\n-1.5 2",
        "A 0 -inf\nB -1.5 2",
        "C = np.array([[0, -np.inf],  # [first]\n  [-1.5, 2],\n], dtype=float)",
        "import numpy as np\nC = np.array([\n\t[0, float('-inf')],\n\t[-1.5, 2]])",
        "[[ 0.0e+00     -inf]\n [-1.5e+00  2.0e+00]]",
        "array([[ 0. , -inf],\n       [-1.5,  2. ]])",
        "[[0, None], [-1.5, 2]]",
        "[0 -Inf; -1.5 2]",
        "[0 -Inf\n -1.5 2]",
        r"C = \begin{pmatrix} 0 & -\infty \\ -\frac{3}{2} & 2 \end{pmatrix}",
        r"\left(\begin{array}{r|r} 0 & \mathbb{0} \\[2pt] \hline $-1{,}5$ & 2 \\\end{array}\right)",
        "\\begin{bmatrix}\n\t0 & \\cdot \\\\ % first\n\t-1.5 & \\phantom{-}2\n\\end{bmatrix}",
        r"0 & \cdot \\ -1.5 & 2",
        "0 & \\cdot\n-1.5 & 2\n",
    ],
)
def test_every_spelling_of_one_matrix(text):
    assert days(text).tolist() == [[0, -np.inf], [-1.5, 2]]


def test_a_decimal_comma_is_one_only_for_those_who_use_it():
    assert days("1,5 2\n3 4", Notation(Units(), ",")).tolist() == [[1.5, 2], [3, 4]]
    assert days("1,5\n3,4").tolist() == [[1, 5], [3, 4]]


@pytest.mark.parametrize("text", ["[1, 2, 3]", "1 2 3", "np.array([1., 2.,\n 3.])", "1, 2, 3"])
def test_a_plain_list_leaves_its_direction_open(text):
    assert read_matrix(text, DAYS).is_flat
    assert days(text).tolist() == [[1, 2, 3]]


def test_a_blank_line_in_a_column_is_a_cell():
    assert days("1\n\n3\n").tolist() == [[1], [-np.inf], [3]]


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        ("1 2\n3 x", 'row 2, column 2: "x" is not a length'),
        ("x 2\n3 4", 'row 1, column 1: "x" is not a length'),
        ("1 2\n3", "row 2 has 1 entry, but the first has 2"),
        ("1 nan\n3 4", '"nan" is not a length'),
        ("1/0 1", "is not a length"),
        ("1e99 1", "100 years"),
        ("[[1, 2], [3, 4]", "brackets"),
        ("[]", "no numbers"),
        ("[[1 2 ... 9]\n [1 2 ... 9]]", "printed with"),
        ("A = [[1]]\nB = [[2]]", "several matrices"),
        ("C = [[1, 2], [3, 4]]\ng = [1, 2]", "several matrices"),
        (r"\begin{matrix}1\end{matrix}\begin{matrix}2\end{matrix}", "several matrices"),
    ],
)
def test_what_is_no_matrix_is_refused_with_its_place(text, problem):
    with pytest.raises(PlanError, match=problem):
        read_matrix(text, DAYS)


@pytest.mark.parametrize("write", [as_table, as_numpy, as_latex])
@pytest.mark.parametrize("notation", [DAYS, Notation(Units("week"), ",")])
def test_what_is_written_reads_back_to_the_tick(write, notation):
    vectors = Matrix(np.array([[DAY, np.inf], [0, 7], [1, 2]]), NAMES, ["g", "h"], VECTORS)
    for matrix in (SQUARE, vectors):
        read = read_matrix(write(matrix, notation), notation)
        assert np.array_equal(read.values, matrix.values)
        assert write is as_numpy or read.row_names == NAMES


def test_numpy_source_runs_whatever_the_names():
    scope = {"np": np}
    exec(as_numpy(Matrix(SQUARE.values, ["a\nraise SystemExit"] * 3, NAMES, "C*"), DAYS), scope)
    assert np.array_equal(np.rint(scope["C_star"] * DAY), SQUARE.values)


def test_names_stay_text():
    assert r"\text{R\&D\_1 \{50\%\} \textbackslash{} \#[x]} & 0 & -\infty" in as_latex(SQUARE, DAYS)
    assert "\"'=SUM(A1)" in as_table(SQUARE, DAYS)


def test_blank_rows_and_columns_round_a_named_matrix_are_no_tasks():
    text = "C\ta\tb\t\n \na\t0\t.\t\n\t\t\t\nb\t-1.5\t2\t\n"
    assert days(text).tolist() == [[0, -np.inf], [-1.5, 2]]

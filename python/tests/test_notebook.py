"""Cells in a real kernel."""

import sys

import nbformat
from jupyter_client import KernelManager
from nbclient import NotebookClient

START = """
import sagbi
A = sagbi.Subalgebra("2x^2 + xy, 2y^2, 3xy", ring="ZZ", variables="x, y")
"""


def test_each_thing_is_shown_once(tmp_path):
    cells = {
        START: [],
        "A.basis().plot(up_to=3)": ["image/png"],
        "figure = A.basis().plot(up_to=3)": ["image/png"],
        "figure": ["image/png"],
        "display(A.basis().plot(up_to=3))": ["image/png"],
        "for k in (2, 3): A.basis().plot(up_to=k)": ["image/png"] * 2,
        "A": ["text/latex"],
        "A.basis()": ["text/latex"],
    }
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells)))
    over_files = {"transport": "ipc", "ip": str(tmp_path / "k")} if sys.platform == "linux" else {}
    kernel = KernelManager(**over_files)
    NotebookClient(notebook, km=kernel, timeout=200).execute(cleanup_kc=True)
    for cell in notebook.cells:
        kinds = [kind for output in cell.outputs for kind in output.get("data", ())]
        assert [kind for kind in kinds if kind != "text/plain"] == cells[cell.source], cell.source

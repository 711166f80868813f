"""The same slopes, put to xslope. They are dry and carry no load."""

import contextlib
import io
import tempfile
from pathlib import Path

import numpy as np
from xslope import fileio, search, solve
from xslope.slice import generate_slices


class Peer:
    def __init__(self, problem, slices):
        self.slices, layers = slices, problem["layers"]
        ground = np.array(layers[0]["top"], dtype=float)
        low, high = ground[:, 1].min(), ground[:, 1].max()
        face = (
            ground[:-1][np.diff(ground[:, 1]) != 0][0],
            ground[1:][np.diff(ground[:, 1]) != 0][-1],
        )
        data = {
            "unit_system": "si",
            "gamma_water": 9.8,
            "tcrack_depth": 0.0,
            "tcrack_water": 0.0,
            "k_seismic": 0.0,
            "max_depth": problem["search"]["y"][0],
            "materials": [
                {
                    "name": f"soil {number}",
                    "gamma": layer["unit_weight"],
                    "option": "mc",
                    "c": layer["cohesion"],
                    "phi": layer["friction_angle"],
                    "u": "none",
                }
                for number, layer in enumerate(layers)
            ],
            "profile_lines": [
                {"mat_id": number, "coords": [tuple(point) for point in layer["top"]]}
                for number, layer in enumerate(layers)
            ],
            # The start that its manual advises: over the middle of the face, twice its height up.
            "circles": [
                {"Xo": (face[0][0] + face[1][0]) / 2, "Yo": 2 * high - low, "Depth": low - 0.5}
            ],
        }
        with tempfile.TemporaryDirectory() as folder, contextlib.redirect_stdout(io.StringIO()):
            path = str(Path(folder) / "slope.xlsx")
            fileio.save_slope_data_to_xlsx(data, path)
            self.data = fileio.load_slope_data(path)

    def search(self):
        """Its circular search, then its non-circular one from nine points of that circle."""
        with contextlib.redirect_stdout(io.StringIO()):
            circles = search.circular_search(self.data, "mprice", num_slices=self.slices)[0]
            arc = np.array(circles[0]["failure_surface"].coords)
            x = np.linspace(arc[:, 0].min(), arc[:, 0].max(), 9)
            y = np.interp(x, *arc[np.argsort(arc[:, 0])].T)
            start = [{"X": a, "Y": b, "Movement": "Free"} for a, b in zip(x, y, strict=True)]
            found = search.noncircular_search(
                self.data | {"non_circ": start, "circular": False},
                "mprice",
                diagnostic=False,
                num_slices=self.slices,
            )[0]
        return sorted(map(list, found[0]["failure_surface"].coords))

    def solvers(self, surface):
        """A call that slices and solves one surface, and one that only solves it."""
        points = [{"X": x, "Y": y, "Movement": "Free"} for x, y in surface]

        def sliced():
            done, (table, _) = generate_slices(
                self.data, non_circ=points, num_slices=self.slices, debug=False, check_inputs=False
            )
            assert done
            return table

        table = sliced()
        return lambda: solve.mprice(sliced()), lambda: solve.mprice(table)

"""Parton densities."""

import pickle
import unittest

import dipolar
import numpy as np
import support
from common import PackageTest, write_pdf
from support import reference


class Densities(PackageTest):
    def setUp(self):
        self.pdf = dipolar.Pdf(write_pdf(self.folder()), member=1)

    def test_flavours_are_by_pdg_code_and_arrays_broadcast(self):
        x, q2 = np.array([[1e-3], [0.02], [0.3]]), np.array([100.0, 5000.0])
        densities = self.pdf.xf(x, q2)
        for code in -2, 1, 21, 22:
            np.testing.assert_allclose(densities[code], (30 + code) * np.log(q2 / x))
        np.testing.assert_array_equal(densities[6], np.zeros((3, 2)))
        np.testing.assert_allclose(self.pdf.alpha_s(q2 * np.ones((3, 1))), np.full((3, 2), 0.125))

    def test_numbers_give_numbers(self):
        self.assertIsInstance(self.pdf.xf(0.1, 100)[21], float)
        self.assertIsInstance(self.pdf.alpha_s(100), float)
        self.assertTrue(np.isnan(self.pdf.xf(1.5, 100)[21]))

    def test_what_was_loaded(self):
        pdf = pickle.loads(pickle.dumps(self.pdf))
        self.assertEqual((repr(pdf), pdf.members), ("<Pdf Toy, member 1>", 2))
        np.testing.assert_allclose([*pdf.x_range, *pdf.q_range], [1e-4, 1, 1, 1000])

    def test_errors(self):
        with self.raises(dipolar.InputError, "NoSuchSet"):
            dipolar.Pdf("NoSuchSet")
        with self.raises(dipolar.ArgumentError, "x (2,) and q2 (3,)"):
            self.pdf.xf([0.1, 0.2], [10, 20, 30])

    def test_lhapdf(self):
        points = [p for p in reference("lhapdf_values")["sets"]["CT18NNLO"]["xfxQ2"] if p["kind"] == "inside"]
        self.assertGreater(len(points), 5)
        pdf = dipolar.Pdf(support.public_data("pdf/CT18NNLO"))
        densities = pdf.xf([p["x"] for p in points], [p["Q2"] for p in points])
        values = [densities[p["pid"]][n] for n, p in enumerate(points)]
        np.testing.assert_allclose(values, [p["xf"] for p in points], rtol=1e-11)


if __name__ == "__main__":
    unittest.main()

"""Calibrates a unit from an OpenHTF phase.

    python openhtf_phase.py SERIAL [options of "plumbline run"]

With no --rig, the unit is simulated. Put your own robot or prompt in turn_to().
"""
import json
import shutil
import subprocess
import sys

import openhtf as htf

SERIAL, *OPTIONS = sys.argv[1:]


def turn_to(test, pitch_deg, roll_deg):
    """Start the move and return. The station sees for itself when the unit has come to rest there."""
    test.logger.info("Turn the unit to pitch %.0f, roll %.0f", pitch_deg, roll_deg)


@htf.measures(
    htf.Measurement("outcome").equals("pass"),
    htf.Measurement("worst_error_mg"),
)
def calibrate(test):
    command = [shutil.which("plumbline"), "run", f"--serial={test.test_record.dut_id}", *OPTIONS]
    result = None
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, encoding="utf-8") as station:
        for line in map(json.loads, station.stdout):
            if line["type"] == "pose":
                turn_to(test, line["pitchDeg"], line["rollDeg"])
            elif line["type"] == "result":
                result = line

    # Any other exit says nothing of the unit, so it is an error and not a failure.
    if station.returncode not in (0, 3):
        raise RuntimeError(result and result["message"] or "The station refused the unit. See its standard error.")
    test.attach("plumbline.json", json.dumps(result), "application/json")
    test.measurements.outcome = result["outcome"]
    if result["fit"]:
        test.measurements.worst_error_mg = result["fit"]["uncertainty"]["worstVectorMg"]


if __name__ == "__main__":
    sys.argv[1:] = []
    sys.exit(0 if htf.Test(calibrate).execute(test_start=lambda: SERIAL) else 1)

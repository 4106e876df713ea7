"""Calibrates a unit from an OpenHTF phase.

    python openhtf_phase.py SERIAL [options of "plumbline run"]

With no --rig, the unit is simulated. Put your own robot or prompt in turn_to() and may_lock().
"""
import json
import shutil
import subprocess
import sys

import openhtf as htf

SERIAL, *OPTIONS = sys.argv[1:]
# OpenHTF's own limit is three minutes. Raise this for a thermal recipe.
PHASE_TIMEOUT_S = 30 * 60


class Station(htf.plugs.BasePlug):
    """Owns the station's process, so that no unit is locked after its test has timed out or been aborted."""

    process = None

    def start(self, serial):
        command = [shutil.which("plumbline"), "run", f"--serial={serial}", *OPTIONS]
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8")
        return self.process

    def tearDown(self):
        # The station ends its run at the next safe point, and records that. A lock that has begun is finished.
        if self.process and self.process.poll() is None:
            self.process.terminate()
            self.process.wait()


def turn_to(test, pitch_deg, roll_deg):
    """Start the move and return. The station sees for itself when the unit has come to rest there."""
    test.logger.info("Turn the unit to pitch %.0f, roll %.0f", pitch_deg, roll_deg)


def may_lock(test):
    """Asked once the unit has passed, if the recipe's lock policy is "confirm". A lock is for ever."""
    return input(f'Type "lock" to lock {test.test_record.dut_id}: ').strip() == "lock"


@htf.PhaseOptions(timeout_s=PHASE_TIMEOUT_S)
@htf.plug(station=Station)
@htf.measures(
    htf.Measurement("outcome").equals("pass"),
    htf.Measurement("worst_error_mg"),
)
def calibrate(test, station):
    process = station.start(test.test_record.dut_id)
    result = None
    for line in map(json.loads, process.stdout):
        if line["type"] == "pose":
            turn_to(test, line["pitchDeg"], line["rollDeg"])
        elif line["type"] == "confirm-lock":
            print("lock" if may_lock(test) else "abort", file=process.stdin, flush=True)
        elif line["type"] == "result":
            result = line

    # Any other exit says nothing of the unit, so it is an error and not a failure.
    if process.wait() not in (0, 3):
        raise RuntimeError(result and result["message"] or "The station refused the unit. See its standard error.")
    test.attach("plumbline.json", json.dumps(result), "application/json")
    test.measurements.outcome = result["outcome"]
    if result["fit"]:
        test.measurements.worst_error_mg = result["fit"]["uncertainty"]["worstVectorMg"]


if __name__ == "__main__":
    sys.argv[1:] = []
    sys.exit(0 if htf.Test(calibrate).execute(test_start=lambda: SERIAL) else 1)

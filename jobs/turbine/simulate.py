"""Writes scada.csv, three made-up weeks of a 2 MW turbine, to standard output.

Like a real log it has a gap, late stamps, a failed anemometer and a spell out of service.
"""

import math
import random
from datetime import datetime, timedelta

START = datetime(2024, 3, 1)
STEPS_A_DAY = 144


def power_of(speed: float) -> float:
    """kW, at a speed in m/s."""
    return 2000 / (1 + math.exp(-0.75 * (speed - 8.5))) if speed > 3 else -5


def main() -> None:
    chance = random.Random(1)
    weather = trend = 0.0
    direction = 240.0
    print("time,wind_speed,power,direction")
    for step in range(21 * STEPS_A_DAY):
        trend = 0.9 * trend - 0.006 * weather + chance.gauss(0, 0.07)
        weather += trend
        breeze = 1.2 * math.sin(2 * math.pi * (step / STEPS_A_DAY - 0.35))
        speed = abs(7.5 + weather + breeze + chance.gauss(0, 0.3))
        direction = (direction + chance.gauss(0, 3)) % 360
        power = -5 if 700 <= step < 730 else power_of(speed + chance.gauss(0, 0.15))
        time = START + timedelta(minutes=10 * step, seconds=4 if step % 500 == 99 else 0)
        if not 1200 <= step < 1230:
            print(f"{time},{99.9 if step == 400 else speed:.1f},{power:.0f},{direction:.0f}")


if __name__ == "__main__":
    main()

"""An invented year of weather, loads and prices: seasons and days, with seeded noise."""

import math
import random
from datetime import datetime, timedelta
from typing import Any


def invented_hours() -> list[dict[str, Any]]:
    """The rows of Hourly for the hourly example. They are the same each time."""
    chance = random.Random(2025)
    weather = wind = cloud = 0.0
    rows = []
    for hour in range(8760):
        time = datetime(2025, 1, 1) + timedelta(hours=hour)
        winter = math.cos(2 * math.pi * (hour / 24 - 20) / 365)
        afternoon = math.cos(2 * math.pi * (time.hour - 14) / 24)
        rush = math.exp(-((time.hour - 8) ** 2) / 5) + math.exp(-((time.hour - 18) ** 2) / 6)
        working = time.weekday() < 5 and 7 <= time.hour < 18
        weather = 0.992 * weather + (chance.random() - 0.5) * 1.5
        wind = 0.97 * wind + (chance.random() - 0.5) * 0.85
        cloud = 0.95 * cloud + (chance.random() - 0.5) * 0.3
        outdoor = 7.5 - 9.5 * winter + (2.5 - 1.3 * winter) * afternoon + weather
        cold = max(17 - outdoor, 0)
        clear_sky = max(math.cos(2 * math.pi * (time.hour - 12) / 24) - 0.2 - 0.4 * winter, 0)
        sun = clear_sky * min(max(0.55 + cloud, 0.1), 0.7)
        price = round(58 + 1.6 * cold + 30 * rush * (1 if time.weekday() < 5 else 0.4) - 24 * wind - 55 * sun, 2)
        rows.append({
            "Time": time,
            "Heat": round(7 + 3.6 * cold + 4 * rush, 2),
            "Electricity": round(17 + 0.45 * cold + 3 * afternoon + 4 * rush + 4 * working, 2),
            "Outdoor temperature": round(outdoor, 1),
            "Price": price,
            "Export price": round(price - 1, 2),
            "Heat pump COP": round(3.2 - 0.4 * winter, 2),
        })  # fmt: skip
    return rows

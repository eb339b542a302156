"""Latency against load, timed from each scheduled send. It writes the manual's plot."""

import argparse
from math import log10
from pathlib import Path

from benchmarks import targets
from benchmarks.routing import IN_FLIGHT
from benchmarks.verdicts import percentile

SHARES = (0.05, 0.15, 0.3, 0.45, 0.6, 0.75, 0.9)
LINES = {50: ("median", "#1f6feb"), 99: ("99th", "#bf8700"), 99.9: ("99.9th", "#cf222e")}
LEFT, RIGHT, TOP, BOTTOM = 60, 580, 20, 260
DECADES_MS = (0.1, 1, 10, 100, 1000)


def plot(points, top_rate):
    def x(rate):
        return round(LEFT + (RIGHT - LEFT) * rate / top_rate)

    def y(ms):
        return round(BOTTOM - (BOTTOM - TOP) * log10(ms / DECADES_MS[0]) / (len(DECADES_MS) - 1))

    parts = ['<rect width="640" height="310" fill="white"/>']
    for ms in DECADES_MS:
        parts.append(f'<path d="M{LEFT} {y(ms)}H{RIGHT}" stroke="#d0d7de"/>')
        parts.append(f'<text x="{LEFT - 6}" y="{y(ms) + 4}" text-anchor="end">{ms} ms</text>')
    parts += [
        f'<text x="{x(rate)}" y="{BOTTOM + 18}" text-anchor="middle">{rate:,.0f}</text>' for rate in points
    ]
    parts.append(
        f'<text x="320" y="{BOTTOM + 40}" text-anchor="middle">orders a second, each with its fill</text>'
    )
    for percent, (name, colour) in LINES.items():
        line = [(x(rate), y(latencies[percent])) for rate, latencies in points.items()]
        corners = " ".join(f"{across},{down}" for across, down in line)
        parts.append(f'<polyline points="{corners}" fill="none" stroke="{colour}" stroke-width="2"/>')
        parts.append(f'<text x="{line[0][0]}" y="{line[0][1] - 8}" fill="{colour}">{name}</text>')
    head = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 640 310" font-family="sans-serif" font-size="12">'
    return "\n".join([head, *parts, "</svg>\n"])


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--output", type=Path, default=Path("docs/images/latency.svg"))
    output, points = parser.parse_args().output, {}
    with targets.hub() as served:
        top_rate, _ = served.load.run_window(IN_FLIGHT, 5)
        for share in SHARES:
            served.lag_seconds()
            latencies = served.load.run_paced(top_rate * share, lambda elapsed: elapsed < 8)
            found = points[top_rate * share] = {p: percentile(latencies, p) * 1000 for p in LINES}
            print(
                f"{top_rate * share:,.0f} a second:",
                *(f"{LINES[p][0]} {ms:.2f} ms" for p, ms in found.items()),
            )
    output.write_text(plot(points, top_rate))


if __name__ == "__main__":
    main()

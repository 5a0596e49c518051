"""A committee's yolk: the smallest disc that meets every median line of a weighted vote.

Usage: python committee_yolk.py [OUTPUT_FOLDER]
"""

import sys
from pathlib import Path

import matplotlib.pyplot as plt

import standoff

output = Path(sys.argv[1] if len(sys.argv) > 1 else ".")
# Made-up blocs, each with its ideal point on two issues and its votes.
blocs = ["A", "B", "C", "D", "E"]
ideals = [(-0.8, 0.3), (-0.3, -0.6), (0.1, 0.7), (0.5, -0.3), (0.9, 0.4)]
votes = [7, 4, 3, 6, 5]

yolk = standoff.yolk(ideals, votes)
print(yolk)

# A proposal at the centre can lose only to one within twice the radius.
for distance in (0, yolk.min_distance):
    reply = standoff.respond(ideals, votes, distance, leader=yolk.centre)
    backers = ", ".join(bloc for bloc, won in zip(blocs, reply.follower_wins, strict=True) if won)
    print(
        f"From {distance:.3f} or more away, the best amendment gets "
        f"{reply.follower.weight} of {reply.total_weight} votes ({backers})."
    )

core = standoff.core(ideals, votes)
print(f"Some proposal is safe once a change needs more than {core.most_votes_against} votes.")

ax = yolk.plot()
ax.margins(0.1)
for bloc, ideal in zip(blocs, ideals, strict=True):
    ax.annotate(bloc, ideal, xytext=(5, 5), textcoords="offset points")
plt.savefig(output / "yolk.png", bbox_inches="tight")

"""Choose a site from a GeoDataFrame: the best anywhere in Poland, and the best in a large city.

Usage: python choose_site.py [OUTPUT_FOLDER]
"""

import sys
from pathlib import Path

import geopandas
import matplotlib.pyplot as plt
import pandas

import standoff

output = Path(sys.argv[1] if len(sys.argv) > 1 else ".")
table = pandas.read_csv(Path(__file__).resolve().parents[1] / "demo" / "poland.csv")
towns = geopandas.GeoDataFrame(
    table, geometry=geopandas.points_from_xy(table.lon, table.lat), crs="EPSG:4326"
)

anywhere = standoff.solve(towns, "population", min_distance="20km")
print(anywhere, end="\n\n")

cities = towns[towns.population > 300_000]
ranking = standoff.rank(towns, "population", min_distance="20km", sites=cities)
for site in ranking.sites[:3]:
    print(f"{site.rank}. {site['name']} keeps {site.share:.1%}")

chosen = standoff.solve(towns, "population", min_distance="20km", among=cities)
print(f"Opening in a city gives up {chosen.share_given_up:.1%} of the market.")
print(repr(standoff.verify(towns, chosen)))

towns["side"] = chosen.sides
print(towns.groupby("side").population.sum().to_string())

chosen.save(output / "site.html")
chosen.to_geodataframe().to_file(output / "site.geojson")
chosen.plot()
plt.savefig(output / "site.png", bbox_inches="tight")

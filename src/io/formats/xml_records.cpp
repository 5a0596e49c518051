// KML 2.2 and GPX 1.1. Both are in WGS 84.

#include <algorithm>
#include <cmath>
#include <map>

#include "io/formats/records.h"
#include "io/formats/xml.h"
#include "io/geo/crs.h"

namespace standoff::io {
namespace {

struct Feature {
  /// In KML its folder, and in GPX its kind.
  std::size_t layer = 0;
  std::vector<std::pair<std::string, std::string>> cells{};
  Shape shape{};
};

/// What is no number makes the row invalid.
double coordinate(std::string_view text) { return parse_double(trim(text)).value_or(NAN); }

/// Reads KML's "lon,lat,height lon,lat,height". People also put spaces after the commas.
Path read_path(std::string_view text) {
  Path path;
  std::vector<double> axes;
  for (text = trim(text); !text.empty();) {
    const std::size_t end = std::min(text.find_first_of(", \t\r\n"), text.size());
    axes.push_back(coordinate(text.substr(0, end)));
    text = trim(text.substr(end));
    if (text.starts_with(',') && text.size() > 1) {
      text = trim(text.substr(1));
      continue;
    }
    // Four numbers are two with decimal commas.
    path.push_back(axes.size() == 2 || axes.size() == 3 ? Point{axes[0], axes[1]}
                                                        : Point{NAN, NAN});
    axes.clear();
    if (text == ",") break;
  }
  return path;
}

class FeatureReader : public XmlReader {
 public:
  Cells layers;
  std::vector<Feature> features;
  bool has_links = false;

 private:
  void start(std::string_view name) override {
    open_.emplace_back(name);
    has_links = has_links || name == "NetworkLink";
    if (name == "Document" || name == "Folder") folders_.emplace_back(name);
    if (name == "Placemark") start_feature(folders_.empty() ? "Document" : folders_.back());
    if (name == "wpt") start_feature("waypoints");
    if (name == "rte") start_feature("routes");
    if (name == "trk") start_feature("tracks");
    if (name == "Data" || name == "SimpleData") column_ = attribute("name");
    if (name == "wpt" || name == "rtept" || name == "trkpt") {
      path_.push_back({coordinate(attribute("lon")), coordinate(attribute("lat"))});
    }
  }

  void start_feature(const std::string& layer) {
    const auto [found, is_new] = layer_numbers_.try_emplace(layer, layers.size());
    if (is_new) layers.push_back(layer);
    features.push_back({found->second});
    inside_ = true;
    path_.clear();
    rings_.clear();
  }

  void end(std::string_view name) override {
    open_.pop_back();
    const std::string_view parent = open_.empty() ? std::string_view() : open_.back();
    if (name == "name" && (parent == "Document" || parent == "Folder"))
      folders_.back() = trim(text);
    if (name == "Document" || name == "Folder") folders_.pop_back();
    if (!inside_) return;
    Feature& feature = features.back();
    if (name == "coordinates") {
      path_ = read_path(text);
    } else if (name == "coord") {  // A track's "lon lat height".
      std::ranges::replace(text = std::string(trim(text)), ' ', ',');
      for (const Point p : read_path(text)) path_.push_back(p);
    } else if (name == "Point" || name == "wpt") {
      if (path_.size() > 1) path_ = {{NAN, NAN}};
      feature.shape.add(ShapeKind::kPoint, {std::exchange(path_, {})});
    } else if (name == "LinearRing" && parent.ends_with("BoundaryIs")) {
      rings_.insert(parent == "outerBoundaryIs" ? rings_.begin() : rings_.end(),
                    std::exchange(path_, {}));
    } else if (listed(name, "LineString LinearRing Track rte trkseg")) {
      feature.shape.add(ShapeKind::kLine, {std::exchange(path_, {})});
    } else if (name == "Polygon") {
      feature.shape.add(ShapeKind::kPolygon, std::exchange(rings_, {}));
    } else if (name == "SimpleData" || (name == "value" && parent == "Data")) {
      feature.cells.emplace_back(column_, trim(text));
    } else if ((listed(parent, "Placemark wpt rte trk") &&
                listed(name, "name description address desc cmt type")) ||
               (parent == "extensions" && !trim(text).empty())) {
      feature.cells.emplace_back(name, trim(text));
    }
    text.clear();
    if (listed(name, "Placemark wpt rte trk")) inside_ = false;
  }

  Cells open_;
  Cells folders_;
  std::map<std::string, std::size_t> layer_numbers_;
  bool inside_ = false;
  std::string column_;
  Path path_;
  std::vector<Path> rings_;
};

/// Any shape may stand for a customer or a site, but a site is more likely a point.
int suitability(const Shape& shape, Role role) {
  if (shape.empty()) return 0;
  if (role == Role::kLines) return static_cast<int>(shape.kind == ShapeKind::kLine);
  if (role == Role::kPolygons) return static_cast<int>(shape.kind == ShapeKind::kPolygon);
  return role == Role::kSites && shape.kind == ShapeKind::kPoint ? 2 : 1;
}

}  // namespace

Records xml_records(Stream& bytes, const std::string& source, const ReadOptions& options) {
  FeatureReader reader;
  reader.parse(bytes, source);
  if (reader.has_links) {
    const std::string message =
        source +
        ": it links to other files, and links are never followed. Export the map's own data.";
    if (reader.features.empty()) throw InputError(message);
    options.notify(Severity::kWarning, message);
  }
  const std::size_t all = reader.layers.size();
  if (all > 1) reader.layers.emplace_back("all");
  std::vector<int> suits(reader.layers.size());
  for (const Feature& feature : reader.features) {
    suits[feature.layer] = std::max(suits[feature.layer], suitability(feature.shape, options.role));
  }
  const std::size_t chosen = choose_layer(reader.layers, suits, "layer", source, options);
  Records records;
  records.sample.source = source;
  records.sample.row_noun = "feature";
  records.sample.has_shapes = true;
  records.sample.crs = kLonLat;
  for (Feature& feature : reader.features) {
    if (chosen != all && feature.layer != chosen) continue;
    records.start_row(static_cast<std::int64_t>(records.size()) + 1);
    records.shapes.push_back(std::move(feature.shape));
    for (const auto& [name, value] : feature.cells) records.add(records.column(name), value, false);
  }
  return records;
}

}  // namespace standoff::io

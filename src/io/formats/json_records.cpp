// GeoJSON (RFC 7946), its sequences (RFC 8142), Esri's feature sets, and plain records.

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "io/formats/json_shapes.h"
#include "io/formats/json_stream.h"
#include "io/formats/records.h"
#include "io/geo/crs.h"

namespace standoff::io {
namespace {

using Type = Json::Type;

bool is_object(const Json& value) { return value.type() == Type::kObject; }

/// The lists of objects in an object, at any depth, as web services wrap their records.
void find_lists(const Json& object, std::vector<const Json*>& lists) {
  for (const Json& value : object.items()) {
    if (is_object(value)) {
      find_lists(value, lists);
    } else if (!value.items().empty() && is_object(value.items()[0])) {
      lists.push_back(&value);
    }
  }
}

class JsonReader {
 public:
  JsonReader(Stream& text, const std::string& source, const ReadOptions& options)
      : json_(text, source), source_(source), options_(options) {
    records_.sample.source = source;
    records_.sample.row_noun = "record";
  }

  Records read(const std::string& name) {
    while (json_.peek() != 0) read_document();
    if (!options_.layer.empty() &&
        lower(options_.layer) != lower(member(collection_, "name").text())) {
      static_cast<void>(
          choose_layer({std::filesystem::path(name).stem()}, {}, "layer", source_, options_));
    }
    // Features may keep their positions among their properties.
    if (std::ranges::all_of(records_.shapes, &Shape::empty) &&
        names_position(records_.sample.names, {})) {
      records_.sample.has_shapes = false;
    }
    if (records_.sample.has_shapes) {
      records_.sample.row_noun = "feature";
      records_.shapes.resize(records_.size());
      find_crs();
    }
    return std::move(records_);
  }

 private:
  void add_items() {
    json_.each([&](const std::string&) { add_item(json_.value()); });
  }

  void read_document() {
    if (json_.peek() == '[') return add_items();
    if (json_.peek() != '{') return add_item(json_.value());
    Json rest = Json::object();
    bool is_collection = false;
    json_.each([&](const std::string& key) {
      const bool features = lower(key) == "features" && json_.peek() == '[';
      is_collection = is_collection || features;
      if (features) return add_items();
      rest.append(key, json_.value());
    });
    if (member(rest, "type").text() == "Topology") {
      refuse("{}: it is TopoJSON, which is not read. Convert it to GeoJSON, as ogr2ogr does.",
             source_);
    }
    const bool is_alone = records_.size() == 0 && json_.peek() == 0;
    if (!is_collection && !(is_alone && add_wrapped(rest))) add_item(rest);
    if (is_collection || is_alone) collection_ = std::move(rest);
    const auto cut_short = [](const Json& object) {
      return member(object, "exceededtransferlimit").text() == "true";
    };
    if (is_collection && (cut_short(collection_) || cut_short(member(collection_, "properties")))) {
      options_.notify(
          Severity::kWarning,
          source_ +
              ": the server that wrote it left features out, at its limit. Download the rest too.");
    }
  }

  bool add_wrapped(const Json& object) {
    if (is_geometry(object) || is_object(member(object, "geometry"))) return false;
    std::vector<const Json*> lists;
    find_lists(object, lists);
    // Beside the records there may be a list of their fields.
    const auto lacks_position = [&](const Json* list) {
      const Json& first = list->items()[0];
      return !names_position(first.keys(), options_);
    };
    if (lists.size() > 1) std::erase_if(lists, lacks_position);
    if (lists.size() > 1) refuse("{}: it holds several lists of records. Keep one.", source_);
    if (lists.empty()) return false;
    for (const Json& item : lists[0]->items()) add_item(item);
    return true;
  }

  void add_item(const Json& item) {
    records_.start_row(static_cast<std::int64_t>(records_.size()) + 1);
    if (!is_object(item)) {
      if (item.type() == Type::kNull || records_.size() > 1) return;
      refuse(
          "{}: it holds neither features nor records such as {{\"x\": 1, \"y\": 2}}. Save it as "
          "GeoJSON or CSV.",
          source_);
    }
    if (is_geometry(item)) return add_shape(item);
    const Json& geometry = member(item, "geometry");
    const Json& properties = member(item, "properties");
    const Json& attributes = member(item, "attributes");
    const bool is_feature = member(item, "type").text() == "Feature";
    const bool has_columns = is_object(properties) || is_object(attributes);
    if (is_feature || (has_columns && (is_object(geometry) || item.keys().size() == 1 ||
                                       item.find("geometry") != nullptr))) {
      if (!is_feature && is_object(properties))
        options_.misread("lost the columns of features whose type is miswritten");
      const Json& id = member(item, "id");
      if (id.type() == Type::kString && properties.find("id") == nullptr) add_cell("id", id);
      add_shape(geometry);
      const Json& columns = is_object(properties) ? properties : attributes;
      for (std::size_t i = 0; i < columns.keys().size(); ++i)
        add_cell(columns.keys()[i], columns.items()[i]);
    } else {
      add_members("", item);
    }
  }

  void add_shape(const Json& geometry) {
    records_.sample.has_shapes = true;
    records_.shapes.resize(records_.size());
    records_.shapes.back() = json_shape(geometry);
    if (records_.shapes.back().empty() && is_object(geometry))
      options_.misread("read part of a malformed shape");
    if (is_object(member(geometry, "spatialreference")))
      esri_system_ = member(geometry, "spatialreference");
  }

  /// The members of an inner object become columns such as "location.lat".
  void add_members(const std::string& prefix, const Json& record) {
    constexpr std::size_t kLongestPrefix = 200;
    for (std::size_t i = 0; i < record.keys().size(); ++i) {
      const std::string name = prefix + record.keys()[i];
      const Json& value = record.items()[i];
      if (is_geometry(value) && records_.shapes.size() < records_.size()) {
        add_shape(value);
      } else if (is_object(value) && name.size() < kLongestPrefix) {
        add_members(name + '.', value);
      } else {
        add_cell(name, value);
      }
    }
  }

  void add_cell(const std::string& name, const Json& value) {
    constexpr std::size_t kDigitsOf63Bits = 19;
    const std::size_t column = records_.column(name);
    const std::string& text = value.text();
    if (value.type() == Type::kNumber) {
      // Programs print a double with more digits than it has, but an integer's are its own.
      const bool whole = text.find_first_not_of("-0123456789") == std::string::npos;
      if (whole && text.size() >= kDigitsOf63Bits) options_.misread("cut integers to 63 bits");
      records_.add(column, whole ? text : shortest(value.to_double().value_or(NAN)), true);
    } else if (value.type() == Type::kBool) {
      records_.add(column, text == "true" ? "1" : "0", true);
    } else if (value.type() != Type::kNull) {
      if (!has_dates_ && text.size() >= 10 && text[4] == '-' && text[7] == '-' &&
          is_number(text.substr(0, 4))) {
        has_dates_ = true;
        options_.misread("rewrote dates, and groups named by them, with slashes");
      }
      records_.add(
          column, value.type() == Type::kString ? std::string(trim(text)) : value.compact(), false);
    }
  }

  /// Esri's own codes lie above EPSG's.
  [[nodiscard]] static std::string esri_crs(const Json& system) {
    constexpr double kFirstEsriCode = 32'768;
    const Json& code = member(system, system.find("latestWkid") != nullptr ? "latestwkid" : "wkid");
    if (listed(code.text(), "102100 102113 900913")) return "EPSG:3857";
    if (const auto number = code.to_double())
      return (*number < kFirstEsriCode ? "EPSG:" : "ESRI:") + code.text();
    return member(system, "wkt").text();
  }

  /// The "crs" of GeoJSON before RFC 7946. Only a code or a definition in it is used, never a link.
  [[nodiscard]] std::string geojson_crs(const Json& crs) const {
    const Json& properties = member(crs, "properties");
    std::string text = crs.text();
    for (const char* key : {"name", "urn", "href", "url"}) text += member(properties, key).text();
    if (const std::string& code = member(properties, "code").text(); !code.empty())
      text = "EPSG:" + code;
    if (text.ends_with(']') || text.starts_with("+proj=")) return text;
    const std::vector<std::string> parts = words(text);
    const auto code = std::find_if(parts.rbegin(), parts.rend(), [](const std::string& part) {
      return part.size() > 3 && parse_double(part);
    });
    for (const std::string authority : {"EPSG", "ESRI"}) {
      if (code != parts.rend() && has_word(text, lower(authority))) return authority + ':' + *code;
    }
    if (text.empty() || squeezed(text).ends_with("crs84") || squeezed(text).ends_with("crs84h") ||
        squeezed(text) == "wgs84")
      return kLonLat;
    if (!listed(lower(member(crs, "type").text()), "link url") || !options_.crs.empty() ||
        options_.planar)
      return text;
    refuse(
        "{}: it names its coordinate system by a link, which is never followed. Name it with {}.",
        source_, options_.flag("crs"));
  }

  void find_crs() {
    const Json& system =
        is_object(esri_system_) ? esri_system_ : member(collection_, "spatialreference");
    const std::string named =
        is_object(system) ? esri_crs(system) : geojson_crs(member(collection_, "crs"));
    std::string& crs = records_.sample.crs;
    if (!named.empty()) crs = named == kLonLat ? named : stated_crs(named, source_, options_);
    if (crs != kLonLat) return;
    // GeoJSON that names no system counts as WGS 84, but people also save planes in it. One stray
    // position among degrees is an invalid row, not a plane.
    std::int64_t lead = 0;
    Box box;
    for (const Shape& shape : records_.shapes) {
      if (shape.empty()) continue;
      for_each_path(shape, [&](const Path& path) {
        for (const Point p : path) box.add(p);
      });
      lead += is_lon_lat(centroid(shape, false)) ? -1 : 1;
    }
    if (lead < 0 || std::max({-box.low.x, -box.low.y, box.high.x, box.high.y}) <= 360) return;
    crs.clear();
    if (options_.crs.empty() && !options_.planar) {
      options_.notify(Severity::kNote,
                      source_ + ": its coordinates are not degrees, and it names no other system.");
    }
  }

  JsonStream json_;
  const std::string& source_;
  const ReadOptions& options_;
  Records records_;
  bool has_dates_ = false;
  /// The members of the collection but its features.
  Json collection_;
  /// The system that a geometry of Esri's states.
  Json esri_system_;
};

}  // namespace

Records json_records(Stream& text, const std::string& source, const std::string& name,
                     const ReadOptions& options) {
  return JsonReader(text, source, options).read(name);
}

}  // namespace standoff::io

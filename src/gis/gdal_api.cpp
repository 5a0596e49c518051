#include "gis/gdal_api.h"

#include <cpl_http.h>
#include <dlfcn.h>

#include <algorithm>
#include <array>

#include "io/formats/mistyped.h"
#include "io/geo/crs.h"
#include "io/text.h"

namespace standoff::gis {
namespace {

template <class Function>
Function* find(void* library, const char* name) {
  void* function = dlsym(library, name);
  if (function == nullptr) throw std::runtime_error(fmt::format("GDAL lacks {}.", name));
  return reinterpret_cast<Function*>(function);
}

CPLHTTPResult* refuse_fetch(const char* /*url*/, CSLConstList /*options*/,
                            GDALProgressFunc /*progress*/, void* /*progress_data*/,
                            CPLHTTPFetchWriteFunc /*write*/, void* /*write_data*/, void* /*data*/) {
  auto* result = static_cast<CPLHTTPResult*>(GDAL(CPLCalloc)(1, sizeof(CPLHTTPResult)));
  result->nStatus = 1;
  return result;
}

thread_local std::vector<std::string> warnings;

void keep_warning(CPLErr level, CPLErrorNum /*number*/, const char* text) noexcept {
  constexpr std::size_t kMostKept = 5;
  if (level != CE_Warning || warnings.size() == kMostKept || io::gdal_warning("", text).empty())
    return;
  if (std::ranges::count(warnings, text) == 0) warnings.emplace_back(text);
}

void* load() {
  void* library = dlopen(STANDOFF_GDAL_LIBRARY, RTLD_LAZY);
  if (library == nullptr) {
    throw std::runtime_error(
        fmt::format("this format needs GDAL, which did not load: {}", dlerror()));
  }
  find<decltype(CPLSetErrorHandler)>(library, "CPLSetErrorHandler")(keep_warning);
  // A file may name its coordinate system by a web address. It is never fetched.
  find<decltype(CPLHTTPSetFetchCallback)>(library, "CPLHTTPSetFetchCallback")(refuse_fetch,
                                                                              nullptr);
  constexpr auto kSettings = std::to_array<std::array<const char*, 2>>({
      {"CPL_VSIL_CURL_ALLOWED_FILENAME", "none"},
      {"GDAL_PAM_ENABLED", "NO"},
      {"GDAL_CACHEMAX", "256"},
      {"AAIGRID_DATATYPE", "Float64"},
  });
  for (const auto& [key, value] : kSettings) {
    find<decltype(CPLSetConfigOption)>(library, "CPLSetConfigOption")(key, value);
  }
  // A build of GDAL may lack any of these.
  for (const char* name : {"RegisterOGRGeoPackage", "RegisterOGRShape", "RegisterOGRFlatGeobuf",
                           "RegisterOGROpenFileGDB", "RegisterOGRParquet", "GDALRegister_GTiff",
                           "GDALRegister_AAIGrid"}) {
    if (void* function = dlsym(library, name)) reinterpret_cast<void (*)()>(function)();
  }
  return library;
}

io::Path to_path(OGRGeometryH curve) {
  io::Path path(GDAL(OGR_G_GetPointCount)(curve));
  if (!path.empty()) {
    GDAL(OGR_G_GetPoints)(curve, &path[0].x, sizeof(Point), &path[0].y, sizeof(Point), nullptr, 0);
  }
  return path;
}

void add_parts(OGRGeometryH geometry, io::Shape& shape) {
  if (geometry == nullptr || GDAL(OGR_G_IsEmpty)(geometry) != 0) return;
  const OGRwkbGeometryType type = GDAL(OGR_GT_Flatten)(GDAL(OGR_G_GetGeometryType)(geometry));
  if (type == wkbPoint || type == wkbLineString) {
    return shape.add(type == wkbPoint ? io::ShapeKind::kPoint : io::ShapeKind::kLine,
                     {to_path(geometry)});
  }
  std::vector<io::Path> rings;
  for (int i = 0; i < GDAL(OGR_G_GetGeometryCount)(geometry); ++i) {
    OGRGeometryH inner = GDAL(OGR_G_GetGeometryRef)(geometry, i);
    if (type == wkbPolygon || type == wkbTriangle) {
      rings.push_back(to_path(inner));
    } else {
      add_parts(inner, shape);
    }
  }
  shape.add(io::ShapeKind::kPolygon, std::move(rings));
}

void* library() {
  static void* const loaded = load();
  return loaded;
}

}  // namespace

void* gdal_function(const char* name) { return find<void>(library(), name); }

bool has_driver(const char* name) {
  if (GDAL(GDALGetDriverByName)(name) != nullptr) return true;
  // GDAL has this function from its release 3.8 on.
  void* plug_in = dlsym(library(), "GDALRegisterPlugin");
  if (plug_in != nullptr) reinterpret_cast<CPLErr (*)(const char*)>(plug_in)(name);
  return GDAL(GDALGetDriverByName)(name) != nullptr;
}

Handle own_dataset(GDALDatasetH dataset) {
  return {dataset, [](void* handle) { GDAL(GDALClose)(handle); }};
}

Handle own_feature(OGRFeatureH feature) { return {feature, GDAL(OGR_F_Destroy)}; }

Handle own_geometry(OGRGeometryH geometry) { return {geometry, GDAL(OGR_G_DestroyGeometry)}; }

std::string take_error() {
  std::string message = GDAL(CPLGetLastErrorType)() >= CE_Failure ? GDAL(CPLGetLastErrorMsg)() : "";
  GDAL(CPLErrorReset)();
  return message.empty() ? "" : io::quoted_report(message);
}

std::vector<std::string> take_warnings() { return std::exchange(warnings, {}); }

std::string crs_text(OGRSpatialReferenceH system) {
  if (system == nullptr) return "";
  // A GeoPackage must name a system even where it has none.
  const char* name = GDAL(OSRGetName)(system);
  if (name != nullptr && io::lower(name).starts_with("undefined")) return "";
  const char* authority = GDAL(OSRGetAuthorityName)(system, nullptr);
  const char* code = GDAL(OSRGetAuthorityCode)(system, nullptr);
  if (authority != nullptr && code != nullptr && io::listed(authority, "EPSG ESRI OGC")) {
    std::string id = fmt::format("{}:{}", authority, code);
    if (io::is_known_crs(id)) return id;
  }
  char* wkt = nullptr;
  const std::array<const char*, 3> format = {"FORMAT=WKT2_2018", "MULTILINE=NO", nullptr};
  GDAL(OSRExportToWktEx)(system, &wkt, format.data());
  const Handle owned(wkt, GDAL(VSIFree));
  return wkt != nullptr ? wkt : "";
}

io::Shape to_shape(OGRGeometryH geometry) {
  Handle straight = own_geometry(nullptr);
  if (geometry != nullptr && GDAL(OGR_G_HasCurveGeometry)(geometry, 0) != 0) {
    straight = own_geometry(GDAL(OGR_G_GetLinearGeometry)(geometry, 0, nullptr));
    geometry = straight.get();
  }
  io::Shape shape;
  add_parts(geometry, shape);
  return shape;
}

}  // namespace standoff::gis

#pragma once

// The options that `plan` and `shares` have in common, and those of `plan` alone.

#include "questions/option.h"
#include "standoff/plan.h"

namespace standoff::questions::plan_option {

inline constexpr Option kOwn = {"own", Type::kPoints, "FILE", "Your existing outlets"};
inline constexpr Option kRivals = {"rivals", Type::kPoints, "FILE", "The rivals' existing outlets"};
inline constexpr Option kOutlets = {"outlets", Type::kPoints, "FILE",
                                    "All existing outlets in one file, with their brands"};
inline constexpr Option kBrand = {"brand", Type::kText, "NAME",
                                  "The brand of --outlets that is yours"};
inline constexpr Option kRivalBrand = {.name = "rival-brand",
                                       .type = Type::kText,
                                       .value = "NAME",
                                       .help = "A rival's brand. May repeat. Default: all others",
                                       .repeats = true};
inline constexpr Option kBrandColumn = {"brand-column", Type::kText, "COLUMN",
                                        "The column of brands, if it is not detected"};

inline constexpr Option kMaxTravel = {
    "max-travel", Type::kAmount, "D",
    "Customers go no further: 2km, 10min on roads, or a number in the units of --costs"};
inline constexpr Option kCosts = {
    .name = "costs",
    .type = Type::kFile,
    .value = "FILE",
    .help = "Travel by this table: a row for each customer and site, or a column for each site",
    .needed_to_verify = true};
inline constexpr Option kCostColumns = {"cost-columns", Type::kText, "CUSTOMER,SITE,COST",
                                        "The columns of --costs, if they are not detected"};
inline constexpr Option kId = {"id", Type::kText, "COLUMN", "The customers' ids in --costs"};
inline constexpr Option kSiteId = {"site-id", Type::kText, "COLUMN",
                                   "The sites' and the outlets' ids in --costs"};

inline constexpr Option kOpen = {.name = "open",
                                 .type = Type::kWhole,
                                 .value = "P",
                                 .help = "How many sites you open at most. Default 1",
                                 .most = kMaxOpen};
inline constexpr Option kRivalOpens = {.name = "rival-opens",
                                       .type = Type::kWhole,
                                       .value = "N",
                                       .help = "How many the rival then opens at most. Default 1",
                                       .most = kMaxOpen};
inline constexpr Option kAt = {.name = "at",
                               .type = Type::kPosition,
                               .value = "X,Y",
                               .help = "A new site that you have chosen already. May repeat",
                               .repeats = true};
inline constexpr Option kAtCrs = {"at-crs", Type::kCrs, "CRS",
                                  "Another system for --at, or plane for a result's x and y",
                                  "plane"};
inline constexpr Option kAtSites = {"at-sites", Type::kPoints, "FILE", "Such sites, from a file"};
inline constexpr Option kSites = {"sites", Type::kPoints, "FILE",
                                  "Both firms choose among these. Default: anywhere"};
inline constexpr Option kRivalSites = {"rival-sites", Type::kPoints, "FILE",
                                       "The rival's choice where it differs, or anywhere",
                                       "anywhere"};
inline constexpr Option kWithin = {"within", Type::kPolygons, "FILE",
                                   "New sites lie in these polygons"};
inline constexpr Option kAvoid = {"avoid", Type::kShapes, "FILE",
                                  "New sites keep away from these points or polygons"};
inline constexpr Option kAvoidDistance = {"avoid-distance", Type::kDistance, "D",
                                          "How far they keep from those"};
inline constexpr Option kSpacing = {
    "spacing", Type::kDistance, "D",
    "A new site keeps this far from its own firm's outlets. Default 0"};
inline constexpr Option kTimeLimit = {"time-limit", Type::kAmount, "SECONDS",
                                      "Then, or at Ctrl-C, give the best plan so far. Default 60"};

}  // namespace standoff::questions::plan_option

#include "request.h"

#include <algorithm>
#include <cmath>

namespace federate {
namespace {

constexpr int32_t MAX_FRAME = 2296 + MAC_OVERHEAD;  // ns-3's MTU
constexpr int64_t SECOND_NS = 1'000'000'000;

struct Key {
    const char* name;
    double Settings::*field;
    double lowest, highest;
};

constexpr Key KEYS[] = {
    {"horizon", &Settings::horizon, 0, 1e9},
    {"tx_power_dbm", &Settings::txPowerDbm, -100, 100},
    {"data_rate_mbps", &Settings::dataRateMbps, 3, 27},
    {"frequency_ghz", &Settings::frequencyGhz, 0.1, 100},
    {"sensitivity_dbm", &Settings::sensitivityDbm, -200, 0},
    {"carrier_sense_dbm", &Settings::carrierSenseDbm, -200, 0},
    {"noise_dbm", &Settings::noiseDbm, -200, 0},
    {"interference_floor_dbm", &Settings::interferenceFloorDbm, -200, 0},
    {"shadowing_db", &Settings::shadowingDb, 0, 30},
    {"nakagami_m", &Settings::nakagamiM, 0, 1000},
    {"wall_loss_db", &Settings::wallLossDb, 0, 1000},
    {"building_loss_db_per_m", &Settings::buildingLossDbPerM, 0, 1000},
    {"queue_length", &Settings::queueLength, 1, 1e6},
    {"retries", &Settings::retries, 0, 1000},
};

template <typename T>
std::vector<T> Column(const std::string& bytes, size_t rows) {
    Require(bytes.size() == rows * sizeof(T), "the columns of a table differ in length");
    std::vector<T> values(rows);
    std::copy(bytes.begin(), bytes.end(), reinterpret_cast<char*>(values.data()));
    return values;
}

std::vector<double> Metres(const std::string& bytes, size_t rows) {
    auto values = Column<double>(bytes, rows);
    for (double value : values) {
        Require(std::abs(value) <= 1e9, "a coordinate is not finite");
    }
    return values;
}

std::vector<Station> ReadStations(const pb::Stations& table) {
    const size_t rows = table.id().size() / sizeof(int32_t);
    const auto id = Column<int32_t>(table.id(), rows);
    const auto x = Metres(table.x(), rows), y = Metres(table.y(), rows);
    const auto height = Metres(table.height(), rows);
    std::vector<Station> stations;
    for (size_t i = 0; i < rows; ++i) {
        Require(id[i] > (i ? id[i - 1] : 0), "station ids must rise from 1");
        stations.push_back({id[i], x[i], y[i], height[i]});
    }
    return stations;
}

std::vector<Frame> ReadFrames(const pb::Frames& table) {
    const size_t rows = table.id().size() / sizeof(int64_t);
    const auto id = Column<int64_t>(table.id(), rows);
    const auto time = Column<int64_t>(table.time_ns(), rows);
    const auto lifetime = Column<int64_t>(table.lifetime_ns(), rows);
    const auto sender = Column<int32_t>(table.sender(), rows);
    const auto target = Column<int32_t>(table.target(), rows);
    const auto size = Column<int32_t>(table.size(), rows);
    const auto trafficClass = Column<uint8_t>(table.traffic_class(), rows);
    std::vector<Frame> frames;
    for (size_t i = 0; i < rows; ++i) {
        Require(lifetime[i] >= 0 && target[i] >= 0 && trafficClass[i] <= 3, "impossible frame");
        if (size[i] < MAC_OVERHEAD || size[i] > MAX_FRAME) {
            throw Refusal{pb::Failure::SETTINGS,
                          "a frame has " + std::to_string(size[i]) + " bytes, but ns-3 carries " +
                              std::to_string(MAC_OVERHEAD) + " to " + std::to_string(MAX_FRAME) +
                              ". Change its size, or choose channel.model=80211p."};
        }
        const int64_t finite = std::min(lifetime[i], 100'000'000 * SECOND_NS);
        frames.push_back({id[i], time[i], finite, sender[i], target[i], size[i], trafficClass[i]});
    }
    return frames;
}

}  // namespace

void Require(bool holds, const char* rule) {
    if (!holds) {
        throw Refusal{pb::Failure::BAD_REQUEST, std::string(rule) + "."};
    }
}

Settings ReadSettings(const pb::Hello& hello, pb::Welcome& welcome) {
    Settings settings;
    for (const Key& key : KEYS) {
        welcome.add_honoured(key.name);
        for (const pb::Setting& given : hello.settings()) {
            if (given.key() != key.name) {
                continue;
            }
            const double value = given.number();
            if (!given.has_number() || !(key.lowest <= value && value <= key.highest)) {
                throw Refusal{pb::Failure::SETTINGS, "channel." + given.key() + " is out of range."};
            }
            settings.*key.field = value;
        }
    }
    welcome.add_honoured("error_curve");
    for (const pb::Setting& given : hello.settings()) {
        if (given.key() == "error_curve" && given.changed() && given.text() != "nist") {
            throw Refusal{pb::Failure::SETTINGS,
                          "ns-3 cannot honour channel.error_curve=" + given.text() +
                              ". Use nist, or choose channel.model=80211p."};
        }
    }
    settings.namesBuildings = hello.last_outcome() >= pb::BUILDING;
    return settings;
}

std::vector<Outline> ReadBuildings(const pb::Hello& hello) {
    std::vector<Outline> outlines;
    for (const pb::Building& building : hello.buildings()) {
        const size_t corners = building.x().size() / sizeof(double);
        outlines.push_back({Metres(building.x(), corners), Metres(building.y(), corners)});
    }
    return outlines;
}

Step ReadStep(const pb::Advance& advance) {
    Step step{advance.start_ns(), advance.end_ns(), ReadStations(advance.stations()),
              ReadFrames(advance.frames())};
    Require(0 <= step.startNs && step.startNs < step.endNs && step.endNs < (int64_t{1} << 61) &&
                step.endNs - step.startNs <= 3600 * SECOND_NS,
            "impossible step times");
    if (advance.has_tx_power_dbm()) {
        const auto powers = Column<double>(advance.tx_power_dbm(), step.stations.size());
        for (size_t i = 0; i < powers.size(); ++i) {
            Require(std::abs(powers[i]) <= 100, "a station's power is impossible");
            step.stations[i].txPowerDbm = powers[i];
        }
    }
    for (const Frame& frame : step.frames) {
        Require(step.startNs <= frame.timeNs && frame.timeNs < step.endNs,
                "a frame lies outside its step");
        Require(std::ranges::binary_search(step.stations, frame.sender, {}, &Station::id),
                "a sender is not on the air");
    }
    return step;
}

}  // namespace federate

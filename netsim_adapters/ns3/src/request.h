// The bridge's messages as checked, plain values.
#pragma once

#include "netsim.pb.h"

#include <bit>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace federate {

namespace pb = v2xbridge::netsim;

static_assert(std::endian::native == std::endian::little, "columns are little-endian");

// Thrown to answer with a Failure.
struct Refusal {
    pb::Failure::Cause cause;
    std::string message;
};

void Require(bool holds, const char* rule);

struct Settings {
    double horizon = 500;
    double txPowerDbm = 23;
    double dataRateMbps = 6;
    double frequencyGhz = 5.89;
    double sensitivityDbm = -85;
    double carrierSenseDbm = -65;
    double noiseDbm = -95;
    double interferenceFloorDbm = -110;
    double shadowingDb = 3;
    double nakagamiM = 0;
    double wallLossDb = 9;
    double buildingLossDbPerM = 0.4;
    double queueLength = 64;
    double retries = 7;
    bool namesBuildings = false;  // the bridge knows that outcome
};

struct Outline {
    std::vector<double> x, y;
};

struct Station {
    int32_t id;
    double x, y, height;
    std::optional<double> txPowerDbm = {};  // else that of the settings
};

struct Frame {
    int64_t id, timeNs, lifetimeNs;
    int32_t sender, target, size;
    uint8_t trafficClass;
};

struct Step {
    int64_t startNs, endNs;
    std::vector<Station> stations;
    std::vector<Frame> frames;
};

constexpr int32_t BROADCAST = 0;
constexpr int32_t MAC_OVERHEAD = 26 + 8 + 4;  // QoS header, LLC/SNAP and checksum: ns-3 adds them

// Also lists the keys that it knows in `welcome`, so that the bridge can refuse the others.
Settings ReadSettings(const pb::Hello& hello, pb::Welcome& welcome);
std::vector<Outline> ReadBuildings(const pb::Hello& hello);
Step ReadStep(const pb::Advance& advance);

template <typename T>
void Append(std::string* column, T value) {
    column->append(reinterpret_cast<const char*>(&value), sizeof value);
}

}  // namespace federate

#include "propagation.h"

#include <algorithm>
#include <cmath>

namespace federate {

using namespace ns3;

Propagation::Propagation(const Settings& settings, const std::vector<Outline>& buildings)
    : m_settings(settings),
      m_shadowing(CreateObject<NormalRandomVariable>()),
      m_fading(CreateObject<GammaRandomVariable>()) {
    for (const Outline& outline : buildings) {
        if (!outline.x.empty()) {
            const auto [left, right] = std::ranges::minmax(outline.x);
            const auto [bottom, top] = std::ranges::minmax(outline.y);
            m_buildings.push_back({outline, left, right, bottom, top});
        }
    }
}

double Propagation::DoCalcRxPower(double txPowerDbm, Ptr<MobilityModel> sender,
                                  Ptr<MobilityModel> receiver) const {
    const Vector a = sender->GetPosition(), b = receiver->GetPosition();
    double powerDbm = txPowerDbm - PathLossDb(a, b);
    powerDbm += m_settings.shadowingDb * m_shadowing->GetValue();
    if (const double m = m_settings.nakagamiM; m > 0) {
        powerDbm += 10 * std::log10(m_fading->GetValue(m, 1 / m));
    }
    unhiddenDbm = powerDbm;
    for (const Building& building : m_buildings) {
        if (powerDbm < m_settings.interferenceFloorDbm) {
            break;
        }
        if (building.left <= std::max(a.x, b.x) && std::min(a.x, b.x) <= building.right &&
            building.bottom <= std::max(a.y, b.y) && std::min(a.y, b.y) <= building.top) {
            powerDbm -= BuildingLossDb(building.outline, a, b);
        }
    }
    return powerDbm;
}

// As in Sepulcre et al., IEEE TVT 2021, doi:10.1109/TVT.2021.3124708.
double Propagation::PathLossDb(const Vector& a, const Vector& b) const {
    const double f = m_settings.frequencyGhz, d = std::max(GroundDistance(a, b), 3.0);
    const double heights = std::max(a.z - 0.5, 0.1) * std::max(b.z - 0.5, 0.1);
    const double logD = std::log10(d), logF = std::log10(f);
    const double breakpoint = 4 * heights * f * 1e9 / 299'792'458;
    const double winner = d < breakpoint
                              ? 22.7 * logD + 27 + 20 * logF
                              : 40 * logD + 7.56 - 17.3 * std::log10(heights) + 2.7 * logF;
    return std::max(winner, 20 * logD + 46.4 + 20 * (logF - std::log10(5.0)));
}

// A loss per wall and per metre indoors (Sommer, Eckhoff, German and Dressler, WONS 2011).
double Propagation::BuildingLossDb(const Outline& outline, const Vector& a, const Vector& b) const {
    const double dx = b.x - a.x, dy = b.y - a.y;
    std::vector<double> cuts;  // of the endless line a + t·(b − a), so they come in pairs
    for (size_t i = 0, j = outline.x.size() - 1; i < outline.x.size(); j = i++) {
        const double x1 = outline.x[j] - a.x, y1 = outline.y[j] - a.y;
        const double x2 = outline.x[i] - a.x, y2 = outline.y[i] - a.y;
        const double side1 = dx * y1 - dy * x1, side2 = dx * y2 - dy * x2;
        if ((side1 > 0) != (side2 > 0)) {
            cuts.push_back((x1 * y2 - y1 * x2) / (side2 - side1));
        }
    }
    std::ranges::sort(cuts);
    double indoors = 0;
    for (size_t i = 0; i + 1 < cuts.size(); i += 2) {
        indoors += std::clamp(cuts[i + 1], 0.0, 1.0) - std::clamp(cuts[i], 0.0, 1.0);
    }
    const auto walls = std::ranges::count_if(cuts, [](double t) { return 0 <= t && t < 1; });
    return walls * m_settings.wallLossDb +
           indoors * GroundDistance(a, b) * m_settings.buildingLossDbPerM;
}

int64_t Propagation::DoAssignStreams(int64_t stream) {
    m_shadowing->SetStream(stream);
    m_fading->SetStream(stream + 1);
    return 2;
}

}  // namespace federate

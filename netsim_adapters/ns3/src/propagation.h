// The built-in model's propagation, as an ns-3 loss model.
#pragma once

#include "request.h"

#include <ns3/mobility-model.h>
#include <ns3/propagation-loss-model.h>
#include <ns3/random-variable-stream.h>

#include <cmath>

namespace federate {

// WINNER+ B1 line of sight, log-normal shadowing, Nakagami fading, and buildings in the way.
class Propagation : public ns3::PropagationLossModel {
  public:
    Propagation(const Settings& settings, const std::vector<Outline>& buildings);

    mutable double unhiddenDbm = 0;  // the latest link's power, had there been no buildings

  private:
    struct Building {
        Outline outline;
        double left, right, bottom, top;
    };

    double DoCalcRxPower(double txPowerDbm, ns3::Ptr<ns3::MobilityModel> sender,
                         ns3::Ptr<ns3::MobilityModel> receiver) const override;
    int64_t DoAssignStreams(int64_t stream) override;
    double PathLossDb(const ns3::Vector& a, const ns3::Vector& b) const;
    double BuildingLossDb(const Outline& outline, const ns3::Vector& a, const ns3::Vector& b) const;

    Settings m_settings;
    std::vector<Building> m_buildings;
    ns3::Ptr<ns3::NormalRandomVariable> m_shadowing;
    ns3::Ptr<ns3::GammaRandomVariable> m_fading;
};

inline double GroundDistance(const ns3::Vector& a, const ns3::Vector& b) {
    return std::sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}

}  // namespace federate

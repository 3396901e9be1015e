// Follows each frame through ns-3's traces, and reports every link once, with its outcome.
#pragma once

#include "propagation.h"
#include "radio.h"

#include <ns3/propagation-loss-model.h>
#include <ns3/wifi-mac.h>
#include <ns3/wifi-phy.h>

#include <cmath>
#include <map>

namespace federate {

using Radios = std::map<int32_t, Radio*>;  // of the stations on the air, by id

// It sits at the end of the chain of loss models, where it sees each link's received power.
class Ledger : public ns3::PropagationLossModel {
  public:
    Ledger(const Settings& settings, const Radios& radios, const Propagation& propagation)
        : m_settings(settings), m_radios(radios), m_propagation(propagation) {}

    void Watch(Radio* radio);
    // Starts to follow a frame, and returns the packet that stands for it.
    ns3::Ptr<ns3::Packet> Open(const Frame& frame, Radio* sender);
    // Ends a frame that will not go on the air any more.
    void Abandon(uint64_t uid, pb::Outcome cause);
    // Ends the frames of senders that left, and those whose lifetime ns-3 has yet to look at.
    void Sweep();

    pb::Links links;  // what is settled since the last report
    std::string powersDbm;  // a column beside them
    int64_t originNs = 0;  // the bridge's time at ns-3's zero

  private:
    struct Link {
        Radio* radio;
        int32_t receiver;
        double distance;
        pb::Outcome outcome;
        double powerDbm = NAN;

        bool TooWeak() const { return outcome == pb::RANGE || outcome == pb::BUILDING; }
    };

    struct Flight {
        Frame frame;
        Radio* sender;
        ns3::Time deadline, start;
        bool onAir = false;
        std::vector<Link> links = {};  // of the latest attempt
    };

    double DoCalcRxPower(double powerDbm, ns3::Ptr<ns3::MobilityModel> sender,
                         ns3::Ptr<ns3::MobilityModel> receiver) const override;
    int64_t DoAssignStreams(int64_t) override { return 0; }

    void OnSending(ns3::Ptr<const ns3::Packet> packet, double);
    void OnPhyDrop(Radio* radio, ns3::Ptr<const ns3::Packet> packet, ns3::WifiPhyRxfailureReason);
    void OnMacDrop(ns3::WifiMacDropReason reason, ns3::Ptr<const ns3::WifiMpdu> mpdu);
    void OnReceived(Radio* radio, ns3::Ptr<const ns3::Packet> packet);
    void AwaitEnd(uint64_t uid);
    void EndAttempt(uint64_t uid);

    Link* Find(uint64_t uid, const Radio* radio);
    void Report(const Frame& frame, const Link& link);

    Settings m_settings;
    const Radios& m_radios;
    const Propagation& m_propagation;
    std::map<uint64_t, Flight> m_flights;  // by packet uid, which ns-3's copies keep
    Flight* m_sending = nullptr;  // the frame that the channel is spreading; none for an ACK
};

}  // namespace federate

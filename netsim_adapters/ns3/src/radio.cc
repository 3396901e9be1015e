#include "radio.h"

#include <ns3/boolean.h>
#include <ns3/double.h>
#include <ns3/node.h>
#include <ns3/qos-txop.h>
#include <ns3/simulator.h>
#include <ns3/socket.h>
#include <ns3/string.h>
#include <ns3/uinteger.h>
#include <ns3/wifi-mac-queue.h>
#include <ns3/wifi-mac.h>
#include <ns3/wifi-remote-station-manager.h>
#include <ns3/yans-wifi-helper.h>

#include <map>

namespace federate {

using namespace ns3;

namespace {

constexpr uint16_t GEONETWORKING = 0x8947;
constexpr double THERMAL_NOISE_DBM = -103.976;  // ns-3's kTB at 290 K and 10 MHz
constexpr double HALF_WIDTH_DB = 3.0103;  // ns-3 takes thresholds for 20 MHz and scales them

struct Category {
    AcIndex index;
    uint8_t priority, aifsn;
    uint32_t cwMin, cwMax;
};

// By traffic class: the EDCA parameters outside the context of a BSS.
constexpr Category CATEGORIES[] = {
    {AC_VO, 6, 2, 3, 7}, {AC_VI, 5, 3, 7, 15}, {AC_BE, 0, 6, 15, 1023}, {AC_BK, 1, 9, 15, 1023}};

StringValue Mode(double rateMbps) {
    static const std::map<double, std::string> names = {
        {3, "3"}, {4.5, "4_5"}, {6, "6"}, {9, "9"}, {12, "12"}, {18, "18"}, {24, "24"}, {27, "27"}};
    if (!names.contains(rateMbps)) {
        throw Refusal{pb::Failure::SETTINGS, "channel.data_rate_mbps is no rate of 802.11p."};
    }
    return StringValue("OfdmRate" + names.at(rateMbps) + "MbpsBW10MHz");
}

YansWifiPhyHelper PhyHelper(const Settings& settings) {
    YansWifiPhyHelper phy;
    phy.Set("RxNoiseFigure", DoubleValue(settings.noiseDbm - THERMAL_NOISE_DBM));
    // In ns-3 this is the power below which a signal does not even interfere.
    phy.Set("RxSensitivity", DoubleValue(settings.interferenceFloorDbm + HALF_WIDTH_DB));
    phy.Set("CcaSensitivity", DoubleValue(settings.carrierSenseDbm + HALF_WIDTH_DB));
    phy.Set("CcaEdThreshold", DoubleValue(settings.carrierSenseDbm));
    phy.SetPreambleDetectionModel("ns3::ThresholdPreambleDetectionModel", "MinimumRssi",
                                  DoubleValue(settings.sensitivityDbm));
    phy.SetErrorRateModel("ns3::NistErrorRateModel");
    return phy;
}

void ConfigureMac(const Settings& settings, Ptr<WifiNetDevice> device) {
    const Ptr<WifiMac> mac = device->GetMac();
    for (const Category& category : CATEGORIES) {
        const Ptr<QosTxop> txop = mac->GetQosTxop(category.index);
        txop->SetAifsn(category.aifsn);
        txop->SetMinCw(category.cwMin);
        txop->SetMaxCw(category.cwMax);
        txop->SetTxopLimit(Seconds(0));
        txop->GetWifiMacQueue()->SetMaxSize(QueueSize(PACKETS, settings.queueLength));
    }
    const UintegerValue attempts(settings.retries + 1);
    if (!mac->SetAttributeFailSafe("FrameRetryLimit", attempts)) {  // before 3.44
        device->GetRemoteStationManager()->SetAttribute("MaxSsrc", attempts);
    }
}

template <typename Phy>
void Listen(Phy& phy, const std::shared_ptr<WifiPhyListener>& listener) {
    if constexpr (requires { phy.RegisterListener(listener); }) {
        phy.RegisterListener(listener);
    } else {  // 3.37
        phy.RegisterListener(listener.get());
    }
}

}  // namespace

void BusyMeter::Busy(Time duration) {
    const Time now = Simulator::Now(), end = now + duration;
    if (end > m_until) {
        m_total += end - std::max(now, m_until);
        m_until = end;
    }
}

void BusyMeter::NotifyTxStart(Time duration, double) {
    sendingUntil = Simulator::Now() + duration;
    Busy(duration);
}

Time BusyMeter::Take() {
    const Time ahead = std::max(m_until - Simulator::Now(), Time(0));
    return std::exchange(m_total, ahead) - ahead;
}

void Radio::Install(const Settings& settings, Ptr<YansWifiChannel> channel, int64_t& stream) {
    const StringValue mode = Mode(settings.dataRateMbps);
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211p);
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager", "DataMode", mode, "ControlMode",
                                 mode, "NonUnicastMode", mode);
    WifiMacHelper mac;
    mac.SetType("ns3::AdhocWifiMac", "QosSupported", BooleanValue(true));
    YansWifiPhyHelper phy = PhyHelper(settings);
    phy.SetChannel(channel);

    const auto node = CreateObject<Node>();
    node->AggregateObject(this);
    const NetDeviceContainer devices = wifi.Install(phy, mac, node);
    stream += wifi.AssignStreams(devices, stream);
    device = DynamicCast<WifiNetDevice>(devices.Get(0));
    node->Initialize();
    ConfigureMac(settings, device);
    Listen(*device->GetPhy(), meter);
}

bool Radio::Send(const Frame& frame, Ptr<Packet> packet, Address to) {
    const Category& category = CATEGORIES[frame.trafficClass];
    SocketPriorityTag priority;
    priority.SetPriority(category.priority);
    packet->AddPacketTag(priority);
    // A queue stamps each frame with its expiry on entry, so this sets this frame's alone.
    const Ptr<WifiMacQueue> queue = device->GetMac()->GetTxopQueue(category.index);
    queue->SetMaxDelay(NanoSeconds(frame.lifetimeNs));
    const uint32_t before = queue->GetTotalReceivedPackets();
    device->Send(packet, to, GEONETWORKING);
    return queue->GetTotalReceivedPackets() != before;
}

bool Radio::IsClean() const {
    for (const Category& category : CATEGORIES) {
        if (device->GetMac()->GetTxopQueue(category.index)->GetNPackets() > 0) {
            return false;
        }
    }
    // The margin covers a signal's way, and an acknowledgement that is still owed.
    return Simulator::Now() > std::max(meter->sendingUntil, signalUntil) + MilliSeconds(1);
}

void Radio::Hear(Time end) {
    if (Simulator::Now() < signalUntil) {
        overlapUntil = std::max(overlapUntil, std::min(end, signalUntil));
    }
    signalUntil = std::max(signalUntil, end);
}

}  // namespace federate

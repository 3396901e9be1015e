#include "network.h"

#include "propagation.h"

#include <ns3/node.h>
#include <ns3/object-factory.h>
#include <ns3/propagation-delay-model.h>
#include <ns3/rng-seed-manager.h>
#include <ns3/simulator.h>

namespace federate {

using namespace ns3;

Network::Network(const Settings& settings, const std::vector<Outline>& buildings, int64_t seed)
    : m_settings(settings) {
    // The fastest of ns-3's event lists for this load. All give the same order of events.
    Simulator::SetScheduler(ObjectFactory("ns3::HeapScheduler"));
    RngSeedManager::SetRun(seed);
    const auto propagation = CreateObject<Propagation>(settings, buildings);
    m_ledger = CreateObject<Ledger>(settings, m_radios, *propagation);
    propagation->SetNext(m_ledger);
    m_stream += propagation->AssignStreams(m_stream);
    m_channel = CreateObject<YansWifiChannel>();
    m_channel->SetPropagationLossModel(propagation);
    m_channel->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());
}

Network::~Network() {
    Simulator::Destroy();
    for (const auto& radio : m_all) {
        radio->device = nullptr;  // the device holds the node, which holds the radio
    }
}

void Network::Advance(const Step& step, pb::Report& report) {
    if (!m_clockNs) {
        m_clockNs = m_ledger->originNs = step.startNs;
    }
    Require(step.startNs == *m_clockNs, "a step must start where the last one ended");
    Place(step.stations);
    for (const Frame& frame : step.frames) {
        const uint32_t node = m_radios.at(frame.sender)->device->GetNode()->GetId();
        Simulator::ScheduleWithContext(node, NanoSeconds(frame.timeNs - step.startNs),
                                       &Network::HandOver, this, frame);
    }
    const int64_t lengthNs = step.endNs - step.startNs;
    Simulator::Stop(NanoSeconds(lengthNs));
    Simulator::Run();
    m_clockNs = step.endNs;

    report.set_end_ns(m_ledger->originNs + Simulator::Now().GetNanoSeconds());
    *report.mutable_links() = std::exchange(m_ledger->links, {});
    report.set_power_dbm(std::exchange(m_ledger->powersDbm, {}));
    std::string* busy = report.mutable_busy_ratio();
    for (const auto& [id, radio] : m_radios) {
        Append(busy, static_cast<double>(radio->meter->Take().GetNanoSeconds()) / lengthNs);
    }
}

void Network::Place(const std::vector<Station>& stations) {
    std::erase_if(m_radios, [&](const auto& entry) {
        if (std::ranges::binary_search(stations, entry.first, {}, &Station::id)) {
            return false;
        }
        // Its queues drain unheard: flushing them would upset an exchange under way.
        entry.second->station = 0;
        m_spare.push_back(entry.second);
        return true;
    });
    m_ledger->Sweep();
    for (const Station& station : stations) {
        Radio*& radio = m_radios[station.id];
        if (!radio) {
            radio = TakeRadio();
            radio->station = station.id;
        }
        radio->SetPosition({station.x, station.y, station.height});
        const double powerDbm = station.txPowerDbm.value_or(m_settings.txPowerDbm);
        radio->device->GetPhy()->SetTxPowerStart(powerDbm);
        radio->device->GetPhy()->SetTxPowerEnd(powerDbm);
    }
}

Radio* Network::TakeRadio() {
    if (const auto clean = std::ranges::find_if(m_spare, &Radio::IsClean); clean != m_spare.end()) {
        Radio* radio = *clean;
        m_spare.erase(clean);
        radio->meter->Take();
        return radio;
    }
    Radio* radio = PeekPointer(m_all.emplace_back(CreateObject<Radio>()));
    radio->Install(m_settings, m_channel, m_stream);
    m_ledger->Watch(radio);
    return radio;
}

void Network::HandOver(Frame frame) {
    Address to = Mac48Address::GetBroadcast();
    if (frame.target != BROADCAST) {
        // A sender cannot know that its target has left, and tries all the same.
        const auto target = m_radios.find(frame.target);
        to = target == m_radios.end() ? Address(Mac48Address("02:ff:ff:ff:ff:ff"))
                                      : target->second->device->GetAddress();
    }
    Radio* sender = m_radios.at(frame.sender);
    if (const auto packet = m_ledger->Open(frame, sender); !sender->Send(frame, packet, to)) {
        m_ledger->Abandon(packet->GetUid(), pb::QUEUE);
    }
}

}  // namespace federate

#include "ledger.h"

#include <ns3/simulator.h>
#include <ns3/wifi-mpdu.h>

namespace federate {

using namespace ns3;

namespace {

constexpr double SILENT_DBM = -1000;
constexpr double HARMLESS_DB = 6;  // this far below the noise, a signal costs under 1 dB of SINR
constexpr double NS_PER_METRE = 3.34;

}  // namespace

void Ledger::Watch(Radio* radio) {
    const auto phy = radio->device->GetPhy();
    const auto mac = radio->device->GetMac();
    const bool connected =
        phy->TraceConnectWithoutContext("PhyTxBegin", MakeCallback(&Ledger::OnSending, this)) &&
        phy->TraceConnectWithoutContext("PhyRxDrop",
                                        MakeCallback(&Ledger::OnPhyDrop, this).Bind(radio)) &&
        mac->TraceConnectWithoutContext("MacRx",
                                        MakeCallback(&Ledger::OnReceived, this).Bind(radio)) &&
        mac->TraceConnectWithoutContext("DroppedMpdu", MakeCallback(&Ledger::OnMacDrop, this));
    if (!connected) {
        throw Refusal{pb::Failure::INTERNAL, "this ns-3 lacks a trace that the federate needs."};
    }
}

Ptr<Packet> Ledger::Open(const Frame& frame, Radio* sender) {
    const auto packet = Create<Packet>(frame.size - MAC_OVERHEAD);
    const Time now = Simulator::Now();
    m_flights.emplace(packet->GetUid(),
                      Flight{frame, sender, now + NanoSeconds(frame.lifetimeNs), now});
    return packet;
}

void Ledger::OnSending(Ptr<const Packet> packet, double) {
    const auto found = m_flights.find(packet->GetUid());
    m_sending = found == m_flights.end() ? nullptr : &found->second;
    if (m_sending) {
        m_sending->links.clear();
        m_sending->start = Simulator::Now();
        m_sending->onAir = true;
        Simulator::ScheduleNow(&Ledger::AwaitEnd, this, packet->GetUid());
    }
}

double Ledger::DoCalcRxPower(double powerDbm, Ptr<MobilityModel> from, Ptr<MobilityModel> to) const {
    const auto* sender = static_cast<Radio*>(PeekPointer(from));
    auto* receiver = static_cast<Radio*>(PeekPointer(to));
    if (!sender->station || !receiver->station) {
        return SILENT_DBM;
    }
    const bool detectable = powerDbm >= m_settings.sensitivityDbm;
    if (detectable || powerDbm >= m_settings.noiseDbm - HARMLESS_DB) {
        receiver->Hear(sender->meter->sendingUntil);
    }
    if (m_sending) {
        const int32_t target = m_sending->frame.target;
        const double distance = GroundDistance(sender->GetPosition(), receiver->GetPosition());
        if (target == BROADCAST ? detectable || distance <= m_settings.horizon
                                : target == receiver->station) {
            const bool hidden =
                m_settings.namesBuildings && m_propagation.unhiddenDbm >= m_settings.sensitivityDbm;
            const pb::Outcome ifLost = detectable ? pb::NOISE : hidden ? pb::BUILDING : pb::RANGE;
            const double levelDbm = powerDbm >= m_settings.interferenceFloorDbm ? powerDbm : NAN;
            m_sending->links.push_back({receiver, receiver->station, distance, ifLost, levelDbm});
        }
    }
    return powerDbm;
}

// Runs once the channel has spread the frame, when its farthest receiver is known.
void Ledger::AwaitEnd(uint64_t uid) {
    const Flight& flight = m_flights.at(uid);
    double farthest = 0;
    for (const Link& link : flight.links) {
        const double rise = link.radio->GetPosition().z - flight.sender->GetPosition().z;
        farthest = std::max(farthest, link.TooWeak() ? 0 : link.distance + std::abs(rise));
    }
    const Time airtime = flight.sender->meter->sendingUntil - Simulator::Now();
    const Time way = NanoSeconds(static_cast<int64_t>(farthest * NS_PER_METRE) + 10);
    Simulator::Schedule(airtime + way, &Ledger::EndAttempt, this, uid);
}

void Ledger::OnPhyDrop(Radio* radio, Ptr<const Packet> packet, WifiPhyRxfailureReason reason) {
    if (reason == RXING || reason == BUSY_DECODING_PREAMBLE) {
        if (Link* link = Find(packet->GetUid(), radio); link && link->outcome == pb::NOISE) {
            link->outcome = pb::BUSY;
        }
    }
}

void Ledger::OnReceived(Radio* radio, Ptr<const Packet> packet) {
    Link* link = Find(packet->GetUid(), radio);
    if (link && link->receiver == radio->station) {
        link->outcome = pb::RECEIVED;
        const Frame frame = m_flights.at(packet->GetUid()).frame;
        Report(frame, *link);
        if (frame.target != BROADCAST) {
            m_flights.erase(packet->GetUid());  // repeats after a lost ACK only load the channel
        }
    }
}

void Ledger::EndAttempt(uint64_t uid) {
    const auto found = m_flights.find(uid);
    if (found == m_flights.end()) {
        return;
    }
    Flight& flight = found->second;
    flight.onAir = false;
    for (Link& link : flight.links) {
        if (link.outcome == pb::RECEIVED || link.TooWeak()) {
            continue;
        }
        if (link.radio->station != link.receiver) {
            link.outcome = pb::LEFT;
        } else if (link.radio->meter->sendingUntil > flight.start) {
            link.outcome = pb::HALF_DUPLEX;
        } else if (link.outcome == pb::NOISE && link.radio->overlapUntil > flight.start) {
            link.outcome = pb::COLLISION;
        }
    }
    if (flight.frame.target == BROADCAST) {
        for (const Link& link : flight.links) {
            if (link.outcome != pb::RECEIVED && link.distance <= m_settings.horizon) {
                Report(flight.frame, link);
            }
        }
        m_flights.erase(found);
    }
}

void Ledger::OnMacDrop(WifiMacDropReason reason, Ptr<const WifiMpdu> mpdu) {
    const auto found = m_flights.find(mpdu->GetPacket()->GetUid());
    if (found == m_flights.end() || found->second.onAir || reason == WIFI_MAC_DROP_FAILED_ENQUEUE) {
        return;
    }
    pb::Outcome cause = pb::EXPIRED;
    if (reason == WIFI_MAC_DROP_REACHED_RETRY_LIMIT) {
        // Without an attempt, it lost to the sender's own more urgent frames every time.
        const std::vector<Link>& attempt = found->second.links;
        cause = attempt.empty() ? pb::COLLISION : attempt.front().outcome;
    }
    Abandon(found->first, cause);
}

void Ledger::Sweep() {
    for (auto next = m_flights.begin(); next != m_flights.end();) {
        const auto& [uid, flight] = *next++;
        if (flight.onAir) {
            continue;
        }
        if (flight.sender->station != flight.frame.sender) {
            Abandon(uid, pb::LEFT);
        } else if (flight.deadline < Simulator::Now()) {
            Abandon(uid, pb::EXPIRED);
        }
    }
}

void Ledger::Abandon(uint64_t uid, pb::Outcome cause) {
    const Flight& flight = m_flights.at(uid);
    const Frame& frame = flight.frame;
    const Vector origin = flight.sender->GetPosition();
    if (frame.target == BROADCAST) {
        for (const auto& [id, radio] : m_radios) {
            const double distance = GroundDistance(origin, radio->GetPosition());
            if (id != frame.sender && distance <= m_settings.horizon) {
                Report(frame, {radio, id, distance, cause});
            }
        }
    } else if (const auto target = m_radios.find(frame.target); target != m_radios.end()) {
        const double distance = GroundDistance(origin, target->second->GetPosition());
        Report(frame, {target->second, frame.target, distance, cause});
    } else {
        Report(frame, {nullptr, frame.target, 0, pb::LEFT});
    }
    m_flights.erase(uid);
}

Ledger::Link* Ledger::Find(uint64_t uid, const Radio* radio) {
    const auto found = m_flights.find(uid);
    if (found == m_flights.end()) {
        return nullptr;
    }
    const auto link = std::ranges::find(found->second.links, radio, &Link::radio);
    return link == found->second.links.end() ? nullptr : &*link;
}

void Ledger::Report(const Frame& frame, const Link& link) {
    Append<int64_t>(links.mutable_frame(), frame.id);
    Append<int64_t>(links.mutable_time_ns(), originNs + Simulator::Now().GetNanoSeconds());
    Append<int32_t>(links.mutable_receiver(), link.receiver);
    Append<float>(links.mutable_distance(), link.distance);
    Append<uint8_t>(links.mutable_outcome(), link.outcome);
    Append<float>(&powersDbm, link.powerDbm);
}

}  // namespace federate

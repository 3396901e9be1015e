// The ns-3 federate of v2x-bridge: a ZeroMQ REP server for messages/netsim.proto.
//
//   v2xbridge-ns3 tcp://127.0.0.1:PORT   serves until it is killed
//   v2xbridge-ns3 --child                takes a free port, and ends when its input closes
//
// Either way, the first line of its output is the address.

#include "network.h"

#include <unistd.h>
#include <zmq.h>

#include <cstdio>
#include <string_view>
#include <thread>

namespace federate {
namespace {

constexpr uint32_t PROTOCOL_VERSION = 1;
constexpr int64_t MAX_MESSAGE_BYTES = 256 << 20;
constexpr std::string_view LOOPBACK = "tcp://127.0.0.1:";

class Server {
  public:
    std::string Respond(const std::string& data) {
        pb::Request request;
        pb::Reply reply;
        try {
            Require(request.ParseFromString(data) && request.version(), "unreadable request");
            if (request.version() != PROTOCOL_VERSION) {
                throw Refusal{pb::Failure::VERSION, "this federate speaks version 1."};
            }
            Dispatch(request, reply);
        } catch (const Refusal& refusal) {
            End(request.session());
            reply.mutable_failure()->set_cause(refusal.cause);
            reply.mutable_failure()->set_message(refusal.message);
        }
        reply.set_version(PROTOCOL_VERSION);
        return reply.SerializeAsString();
    }

  private:
    void Dispatch(const pb::Request& request, pb::Reply& reply) {
        if (request.has_hello()) {
            End(m_session);  // ns-3's simulator is a singleton
            m_session = request.session();
            Welcome(request.hello(), *reply.mutable_welcome());
        } else if (request.has_advance()) {
            Require(m_network && request.session() == m_session,
                    "this session has ended or never began; the federate serves one at a time");
            m_network->Advance(ReadStep(request.advance()), *reply.mutable_report());
        } else {
            Require(request.has_bye(), "a request needs a body");
            End(request.session());
            reply.mutable_bye();
        }
    }

    void Welcome(const pb::Hello& hello, pb::Welcome& welcome) {
        m_network.emplace(ReadSettings(hello, welcome), ReadBuildings(hello), hello.seed());
        welcome.set_simulator("ns-" NS3_RELEASE);
        welcome.mutable_capabilities()->set_losses(true);
        welcome.mutable_capabilities()->set_unicast(true);
        welcome.mutable_capabilities()->set_buildings(true);
        welcome.mutable_capabilities()->set_station_power(true);
    }

    void End(uint64_t session) {
        if (session == m_session) {
            m_network.reset();
        }
    }

    uint64_t m_session = 0;
    std::optional<Network> m_network;
};

// The next request. One of several parts counts as empty.
std::string Receive(void* socket) {
    zmq_msg_t part;
    zmq_msg_init(&part);
    int parts = 0;
    do {
        parts += zmq_msg_recv(&part, socket, 0) >= 0;
    } while (parts == 0 || zmq_msg_more(&part));
    std::string data(static_cast<char*>(zmq_msg_data(&part)), parts == 1 ? zmq_msg_size(&part) : 0);
    zmq_msg_close(&part);
    return data;
}

void ExitWhenInputCloses() {
    std::thread([] {
        char byte;
        while (read(STDIN_FILENO, &byte, 1) > 0) {
        }
        _exit(1);
    }).detach();
}

}  // namespace
}  // namespace federate

int main(int argc, char** argv) {
    using namespace federate;
    std::string address = argc == 2 ? argv[1] : "";
    if (address == "--child") {
        address = std::string(LOOPBACK) + "*";
        ExitWhenInputCloses();
    }
    if (!address.starts_with(LOOPBACK) ||
        address.find_first_not_of("0123456789*", LOOPBACK.size()) != std::string::npos) {
        std::fputs("Usage: v2xbridge-ns3 tcp://127.0.0.1:PORT\nTo serve other machines, use "
                   "`v2xbridge netsim serve --set channel.model=ns3 --keys DIR`.\n", stderr);
        return 2;
    }
    void* socket = zmq_socket(zmq_ctx_new(), ZMQ_REP);
    zmq_setsockopt(socket, ZMQ_MAXMSGSIZE, &MAX_MESSAGE_BYTES, sizeof MAX_MESSAGE_BYTES);
    if (zmq_bind(socket, address.c_str()) != 0) {
        std::fprintf(stderr, "Cannot listen at %s: %s\n", address.c_str(), zmq_strerror(errno));
        return 2;
    }
    char bound[64];
    size_t length = sizeof bound;
    zmq_getsockopt(socket, ZMQ_LAST_ENDPOINT, bound, &length);
    std::printf("%s\n", bound);
    std::fflush(stdout);
    dup2(STDERR_FILENO, STDOUT_FILENO);  // nobody reads further output

    for (Server server;;) {
        const std::string reply = server.Respond(Receive(socket));
        zmq_send(socket, reply.data(), reply.size(), 0);
    }
}

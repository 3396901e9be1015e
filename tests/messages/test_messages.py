from messages import Cam, Cpm, Custom, Denm, PerceivedObject, SensorArea
from messages.generate import ROOT, generate
from messages.sizes import on_air_size, payload_size


def test_the_generated_code_is_current(tmp_path):
    generate(tmp_path)
    fresh = {file.name: file.read_text() for file in (tmp_path / "messages").iterdir()}
    kept = {file.name: file.read_text() for file in ROOT.glob("messages/*_pb2.py*")}
    assert fresh == kept, "Run python -P messages/generate.py"


def test_sizes_follow_the_etsi_encoding_and_not_protobuf():
    assert payload_size(Cpm(objects=[PerceivedObject()] * 3, sensor=SensorArea())) == 121 + 4 * 35
    # MAC, LLC and checksum; GeoNetworking; BTP; security; payload.
    assert on_air_size(Cam()) == 38 + 40 + 4 + 235 + 46
    assert on_air_size(Denm()) == 38 + 56 + 4 + 235 + 190
    assert on_air_size(Custom(topic="ä", data=bytes(100))) == 38 + 40 + 4 + 93 + 102

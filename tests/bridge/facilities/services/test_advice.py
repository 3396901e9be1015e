import lab
import pytest

from bridge import RoadsideApp, VehicleApp
from messages import Response, SpeedAdvice


def story(tmp_path, settings, again_at=None):
    got, answers = [], []

    class Adviser(RoadsideApp):
        def step(self):
            if self.now in (2, again_at):
                self.advise(2, SpeedAdvice(speed=self.now), valid=5)

        def on_response(self, message):
            answers.append(message.content.status)

    class Advised(VehicleApp):
        def on_advice(self, message):
            got.append((self.name, message.content.speed.speed))
            self.follow(message.content)

    cars = lab.car("a", 50) + lab.car("bystander", 80)
    result = lab.run(tmp_path, cars, Adviser, Advised, settings=settings)
    return got, answers, result.table("advice").sort("id").to_dicts()


def test_acknowledged_advice_is_sent_once(tmp_path):
    got, answers, (advice,) = story(tmp_path, {})
    assert (got, answers) == ([("a", 2)], [Response.FOLLOWED])
    assert (advice["transmissions"], advice["fate"], advice["acted"]) == (1, "acknowledged", 2.1)


def test_unanswered_advice_repeats_until_it_expires_and_acts_once(tmp_path):
    got, answers, (advice,) = story(tmp_path, {"channel.loss_by_direction.v2i": 1})
    assert (got, answers) == ([("a", 2)], [])
    assert (advice["transmissions"], advice["fate"], advice["expired"]) == (10, "acted", 7)


def test_repetition_outlasts_an_outage(tmp_path):
    outage = {"channel.outages.off": {"rsu": "r0", "start": 0, "duration": 4.2}}
    _, _, (advice,) = story(tmp_path, outage)
    assert (advice["transmissions"], advice["lost_to"]) == (6, "outage")
    assert advice["received"] == pytest.approx(4.5, abs=0.01)
    got, _, (advice,) = story(tmp_path, outage | {"messages.advice_repetition": 0})
    assert (got, advice["transmissions"], advice["fate"]) == ([], 1, "expired")


def test_advice_that_arrives_after_its_expiry_is_dropped(tmp_path):
    got, _, (advice,) = story(tmp_path, {"channel.latency": 6})
    assert (got, advice["fate"], advice["lost_to"]) == ([], "expired", "late")


def test_newer_advice_ends_the_repetition_of_older(tmp_path):
    _, _, log = story(tmp_path, {"channel.loss": 1}, again_at=4)
    assert [advice["transmissions"] for advice in log] == [4, 10]

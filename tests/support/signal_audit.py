"""An app that holds every end that a SPATEM announces against what SUMO then does."""

from collections import defaultdict

from apps.signal_broadcast import build_spatem
from bridge import RoadsideApp


class SignalAudit(RoadsideApp):
    """Set `period` to the traffic step: a light that shows now was switched a step ago."""

    def start(self):
        self.shown, self.changes = {}, defaultdict(int)
        self.said = defaultdict(list)  # by signal, group and the number of the change
        for name in ("ends", "early", "late", "bounded", "exact", "wrong_light"):
            self.count(name, 0)

    def step(self):
        for name in self.signals:
            for group in build_spatem(name, self.signal(name), self.now).groups:
                key, light = (name, group.id), group.phases[0].light
                if (before := self.shown.get(key, light)) != light:
                    for ahead, phase in self.said.pop((key, self.changes[key])):
                        self.judge(phase, ahead, before)
                    self.changes[key] += 1
                self.shown[key] = light
                for ahead, phase in enumerate(group.phases):
                    self.said[key, self.changes[key] + ahead].append((ahead, phase))

    def judge(self, phase, ahead, light):
        end = round((self.now - self.period) * 1000) * 10**6
        self.count("ends")
        self.count("early", end < phase.min_end_ns)
        self.count("late", 0 < phase.max_end_ns < end)
        self.count("bounded", phase.max_end_ns > 0)
        self.count("exact", phase.min_end_ns == phase.end_ns == phase.max_end_ns == end)
        self.count("wrong_light", phase.max_end_ns > 0 and phase.light != light)
        assert phase.min_end_ns <= phase.end_ns <= (phase.max_end_ns or phase.end_ns)
        if not ahead:
            self.record("error_s", abs(phase.end_ns - end) / 1e9)
            self.record("present_bounded", phase.max_end_ns > 0)

    def stop(self):
        for said in self.said.values():  # of the lights that never ended
            last = (self.now - 2 * self.period) * 1e9
            self.count("late", sum(0 < phase.max_end_ns < last for _, phase in said))

(() => {
  const root = document.getElementById("replay");
  const find = (selector) => root.querySelector(selector);
  const data = JSON.parse(find('script[type="application/json"]').textContent);
  const bytes = (text) => Uint8Array.from(atob(text), (char) => char.charCodeAt(0));
  const places = ({ x, y }) => [x, y].map((text) => new Uint16Array(bytes(text).buffer));
  const users = places(data);
  const persons = bytes(data.persons);
  const advice = { key: data.rings, codes: bytes(data.advice) };
  const heard = { key: data.messages?.key ?? [], codes: bytes(data.messages?.codes ?? "") };
  const senders = data.messages && places(data.messages);
  const colourings = data.colourings.map((one) => ({ ...one, codes: bytes(one.codes) }));
  const LIGHTS = { G: "#00b050", g: "#00b050", s: "#00b050", y: "#ffc000", Y: "#ffc000", r: "#e00000", u: "#e00000" };
  const [left, bottom, width, height] = data.box;
  const canvas = find("canvas");
  const pen = canvas.getContext("2d");
  const slider = find("input");
  const play = find('[name="play"]');
  const view = { x: left + width / 2, y: bottom + height / 2, zoom: 1 };
  let timer = null;

  const choice = find('[name="colouring"]');
  const speed = find('[name="speed"]');
  choice.append(...colourings.map(({ name }) => new Option("Colour: " + name, name)));

  // The key counts what the frame shows. Rings and messages have their codes from 1.
  function writeKey(frame) {
    const entries = ({ key, codes }, first, property, shape = "") =>
      key.map(([name, colour], code) => {
        const [entry, swatch, count] = ["span", "i", "b"].map((tag) => document.createElement(tag));
        const shown = codes.subarray(data.starts[frame], data.starts[frame + 1]);
        swatch.style[property] = colour;
        swatch.className = shape;
        count.textContent = shown.filter((one) => one === code + first).length;
        entry.dataset.name = name;
        entry.append(swatch, name + " ", count);
        return entry;
      });
    find(".key").replaceChildren(
      ...entries(colourings[choice.selectedIndex], 0, "background"),
      ...entries(advice, 1, "borderColor"),
      ...entries(heard, 1, "borderColor", "line"),
    );
  }

  // Pixels per metre. Zooming in on a stretched map takes the stretch out first.
  function scales() {
    const fit = canvas.clientWidth / width;
    return [fit * view.zoom, fit * Math.max(data.stretch, view.zoom)];
  }

  function draw() {
    const w = canvas.clientWidth;
    const h = Math.round((w * height * data.stretch) / width);
    const [sx, sy] = scales();
    const px = (x) => w / 2 + (x - view.x) * sx;
    const py = (y) => h / 2 - (y - view.y) * sy;
    canvas.style.height = h + "px";
    canvas.width = w * devicePixelRatio;
    canvas.height = h * devicePixelRatio;
    pen.scale(devicePixelRatio, devicePixelRatio);
    drawMap(px, py, sy);
    const frame = Number(slider.value);
    const at = ([xs, ys], i) => [px(left + (xs[i] / 65535) * width), py(bottom + (ys[i] / 65535) * height)];
    drawMessages(frame, at);
    drawSignals(data.times[frame], px, py, sx);
    drawUsers(frame, at, Math.min(5, Math.max(2.4, 1.6 * sx)));
    drawRsus(px, py);
    writeKey(frame);
    drawScale(sx, h);
    find("output").textContent = data.times[slider.value] + " s";
  }

  function drawMap(px, py, scale) {
    const trace = (x, y) => {
      pen.beginPath();
      x.forEach((_, i) => pen.lineTo(px(x[i]), py(y[i])));
    };
    pen.fillStyle = "#efe9df";
    for (const [x, y] of data.buildings) {
      trace(x, y);
      pen.fill();
    }
    pen.strokeStyle = "#d3d8df";
    pen.lineJoin = "round";
    for (const [x, y, laneWidth] of data.lanes) {
      trace(x, y);
      pen.lineWidth = Math.max(1.5, 0.92 * laneWidth * scale);
      pen.stroke();
    }
  }

  function drawRsus(px, py) {
    pen.fillStyle = "#1d2430";
    pen.font = "11px sans-serif";
    const size = data.signals.length && view.zoom < 4 ? 4 : 6; // or it would hide the lights
    for (const [x, y, name] of data.rsus) {
      pen.beginPath();
      for (const [dx, dy] of [[0, -1], [1, 0.8], [-1, 0.8]]) pen.lineTo(px(x) + size * dx, py(y) + size * dy);
      pen.fill();
      if (data.rsus.length <= 4 * view.zoom ** 2) pen.fillText(name, px(x) + 9, py(y) + 4);
    }
  }

  function line(from, to, colour) {
    pen.strokeStyle = colour;
    pen.beginPath();
    pen.moveTo(...from);
    pen.lineTo(...to);
    pen.stroke();
  }

  function drawMessages(frame, at) {
    pen.lineWidth = 0.8;
    pen.globalAlpha = 0.45;
    for (let i = data.starts[frame]; i < data.starts[frame + 1]; i++) {
      if (heard.codes[i]) line(at(senders, i), at(users, i), heard.key[heard.codes[i] - 1][1]);
    }
    pen.globalAlpha = 1;
  }

  function drawSignals(time, px, py, scale) {
    pen.lineWidth = Math.min(4, Math.max(2, scale));
    for (const { links, times, states } of data.signals) {
      const state = states[times.findLastIndex((since) => since <= time)] ?? "";
      for (const [link, x, y, toX, toY] of links) {
        const [dx, dy] = [px(toX) - px(x), py(toY) - py(y)];
        const share = Math.max(4, 4 * scale) / (Math.hypot(dx, dy) || 1);
        line([px(x), py(y)], [px(x) + share * dx, py(y) + share * dy], LIGHTS[state[link]] ?? "#8a9099");
      }
    }
  }

  function drawUsers(frame, at, radius) {
    const { key, codes } = colourings[choice.selectedIndex];
    pen.lineWidth = 1.8;
    for (let i = data.starts[frame]; i < data.starts[frame + 1]; i++) {
      const [x, y] = at(users, i);
      pen.fillStyle = key[codes[i]][1];
      pen.beginPath();
      if (persons[i]) pen.rect(x - 0.6 * radius, y - 0.6 * radius, 1.2 * radius, 1.2 * radius);
      else pen.arc(x, y, radius, 0, 7);
      pen.fill();
      if (advice.codes[i]) {
        pen.strokeStyle = advice.key[advice.codes[i] - 1][1];
        pen.beginPath();
        pen.arc(x, y, radius + 3.5, 0, 7);
        pen.stroke();
      }
    }
  }

  function drawScale(scale, h) {
    const metres = 10 ** Math.floor(Math.log10(250 / scale));
    pen.fillStyle = "#5b6472";
    pen.fillRect(12, h - 12, metres * scale, 2);
    pen.fillText(metres + " m", 12, h - 17);
  }

  function setPlaying(playing) {
    clearInterval(timer);
    timer = playing ? setInterval(advance, (1000 * data.interval) / speed.value) : null;
    play.textContent = playing ? "Pause" : "Play";
  }

  function advance() {
    if (slider.value === slider.max) return setPlaying(false);
    slider.stepUp();
    draw();
  }

  function zoom(factor) {
    view.zoom = Math.min(200, Math.max(1, view.zoom * factor));
    if (view.zoom === 1) Object.assign(view, { x: left + width / 2, y: bottom + height / 2 });
    draw();
  }

  play.onclick = () => {
    if (!timer && slider.value === slider.max) slider.value = 0;
    setPlaying(!timer);
  };
  choice.onchange = draw;
  speed.onchange = () => setPlaying(Boolean(timer));
  find('[name="closer"]').onclick = () => zoom(2);
  find('[name="further"]').onclick = () => zoom(0.5);
  canvas.onpointermove = (event) => {
    if (!event.buttons) return;
    const [sx, sy] = scales();
    view.x -= event.movementX / sx;
    view.y += event.movementY / sy;
    draw();
  };
  slider.max = data.times.length - 1;
  slider.value = Math.floor(slider.max / 2);
  slider.oninput = draw;
  addEventListener("resize", draw);
  draw();
})();

// Which part of the drawing is on the screen, and where its names fit.
(() => {
  const { ui } = window.freshcast;
  const clamp = (value, low, high) => Math.max(low, Math.min(high, value));
  const LARGEST_STEP = 170; // Pixels between neighbours, so that a tiny network leaves room to draw.

  ui.Camera = class {
    x = 0;
    y = 0;
    scale = 100;
    width = 1;
    height = 1;
    fitted = true; // Until the user pans or zooms, a resize fits the drawing again.

    fit({ x, y, spacing }, sideMargin, topMargin) {
      const span = (values) =>
        values.reduce(([low, high], v) => [Math.min(low, v), Math.max(high, v)], [Infinity, -Infinity]);
      const [[left, right], [bottom, top]] = x.length
        ? [span(x), span(y)]
        : [
            [0, 0],
            [0, 0],
          ];
      const across = Math.max(40, this.width - 2 * sideMargin);
      const down = Math.max(40, this.height - 2 * topMargin);
      this.scale = Math.min(across / (right - left), down / (top - bottom), LARGEST_STEP / spacing);
      this.x = (left + right) / 2;
      this.y = (bottom + top) / 2;
      this.fitScale = this.scale;
      this.fitHeight = this.height;
      this.fitted = true;
    }
    toScreen(x, y) {
      return [(x - this.x) * this.scale + this.width / 2, (this.y - y) * this.scale + this.height / 2];
    }
    toDrawing(left, top) {
      return [this.x + (left - this.width / 2) / this.scale, this.y - (top - this.height / 2) / this.scale];
    }
    sees(left, top, margin = 0) {
      return left >= -margin && top >= -margin && left <= this.width + margin && top <= this.height + margin;
    }
    pan(right, down) {
      this.x -= right / this.scale;
      this.y += down / this.scale;
      this.fitted = false;
    }
    zoom(factor, left = this.width / 2, top = this.height / 2) {
      const point = this.toDrawing(left, top);
      this.scale = clamp(this.scale * factor, this.fitScale / 8, this.fitScale * 2000);
      const moved = this.toScreen(...point);
      this.pan(left - moved[0], top - moved[1]);
    }
    radius(spacing) {
      // Large nodes leave room for an arrow between them. Small ones take more, to hold a number if they can.
      const gap = spacing * this.scale;
      return clamp(
        Math.max(gap * 0.3, Math.min(gap * 0.45, 9)),
        1.5,
        clamp(Math.min(this.width, this.fitHeight) / 20, 18, 32),
      );
    }
  };

  const SIDES = [
    [0, 1],
    [0, -1],
    [1, 0],
    [-1, 0],
    [0.8, 0.8],
    [-0.8, 0.8],
    [0.8, -0.8],
    [-0.8, -0.8],
  ];
  const ZOOM_BUTTONS = { w: 96, h: 28 };
  const ruler = document.createElement("canvas").getContext("2d");

  /**
   * Give each label the free side of its node that is farthest from the node's links; leave out those with none.
   * A side that is nearer to another node comes last.
   * `labels` are {at, texts, towards}: a screen point, ever shorter wordings, and the neighbours' screen points.
   */
  ui.placeLabels = (labels, radius, size, font, camera) => {
    ruler.font = `${size}px ${font}`;
    const taken = labels.map(({ at }) => ({ x: at[0], y: at[1], w: radius * 0.85, h: radius * 0.85 }));
    taken.push({ x: camera.width, y: camera.height, ...ZOOM_BUTTONS });
    const isFree = (box) =>
      camera.sees(box.x - box.w, box.y - box.h) &&
      camera.sees(box.x + box.w, box.y + box.h) &&
      taken.every(
        (other) => Math.abs(box.x - other.x) >= box.w + other.w || Math.abs(box.y - other.y) >= box.h + other.h,
      );
    const apart = (box, [x, y]) =>
      Math.max(0, Math.abs(x - box.x) - box.w) ** 2 + Math.max(0, Math.abs(y - box.y) - box.h) ** 2;
    const isNearest = (box, own) => labels.every(({ at }) => apart(box, at) >= apart(box, own));
    return labels.flatMap(({ at, texts, towards }) => {
      if (!texts.length) return [];
      const angles = towards.map(([x, y]) => Math.atan2(y - at[1], x - at[0]));
      const crowding = ([dx, dy], order) => {
        const nearest = Math.max(0.3, ...angles.map((angle) => Math.cos(angle - Math.atan2(dy, dx))));
        return nearest + order * 0.02;
      };
      const sides = SIDES.map((side, order) => ({ side, cost: crowding(side, order) })).sort((a, b) => a.cost - b.cost);
      for (const text of texts) {
        const [w, h] = [ruler.measureText(text).width / 2 + 2, size / 2 + 1];
        // A very wide label would read as the name of whichever node it passes.
        if (w > camera.width / 5 && text !== texts.at(-1)) continue;
        const boxes = sides.map(({ side: [dx, dy] }) => ({
          x: at[0] + dx * (radius + 7) + Math.sign(dx) * w,
          y: at[1] + dy * (radius + 7) + Math.sign(dy) * h,
          w,
          h,
          text,
        }));
        const box = boxes.find((each) => isFree(each) && isNearest(each, at)) ?? boxes.find(isFree);
        if (!box) continue;
        taken.push(box);
        return [box];
      }
      return [];
    });
  };
})();

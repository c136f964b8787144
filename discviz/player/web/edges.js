// Thousands of SVG lines take a second to redraw; on a canvas they take milliseconds.

/**
 * @typedef {{points: Float32Array, ends: Uint32Array, widths: Uint8Array, bends: Float32Array,
 *   color: string, opacity: number, dashed: boolean, arrows: boolean}} Edges
 */

const WIDTH_STEPS_PER_PIXEL = 16;

/**
 * Draw edge layers on a canvas that lies under a plotly figure, aligned with its axes.
 * @param {HTMLCanvasElement} canvas
 * @param {Edges[]} layers
 * @param {any} layout the figure's computed layout
 * @param {number} zoom how much wider than usual to draw
 */
export function drawEdges(canvas, layers, layout, zoom) {
  const { xaxis, yaxis, width, height } = layout;
  const ratio = Math.min(devicePixelRatio || 1, 2);
  canvas.width = width * ratio;
  canvas.height = height * ratio;
  canvas.style.width = `${width}px`;
  canvas.style.height = `${height}px`;
  const pen = canvas.getContext("2d");
  if (!pen) return;
  pen.scale(ratio, ratio);
  pen.rect(xaxis._offset, yaxis._offset, xaxis._length, yaxis._length);
  pen.clip();
  for (const layer of layers) {
    const pixels = layer.points.map((value, k) => {
      const axis = k % 2 ? yaxis : xaxis;
      return axis._offset + axis.c2p(value);
    });
    pen.strokeStyle = pen.fillStyle = layer.color;
    pen.setLineDash(layer.dashed ? [5, 4] : []);
    for (let k = 0; k < layer.widths.length; k++) {
      if (layer.widths[k]) drawEdge(pen, layer, k, pixels, zoom);
    }
  }
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Edges} layer
 * @param {number} k
 * @param {Float32Array} pixels
 * @param {number} zoom
 */
function drawEdge(pen, layer, k, pixels, zoom) {
  const [u, v] = [2 * layer.ends[2 * k], 2 * layer.ends[2 * k + 1]];
  const [x, y] = [pixels[u], pixels[u + 1]];
  const [dx, dy] = [pixels[v] - x, pixels[v + 1] - y];
  const bend = layer.bends[k];
  const width = (zoom * layer.widths[k]) / WIDTH_STEPS_PER_PIXEL;
  pen.lineWidth = width;
  pen.globalAlpha = layer.opacity;
  pen.beginPath();
  pen.moveTo(x, y);
  if (bend) {
    pen.quadraticCurveTo(x + dx / 2 + 2 * bend * dy, y + dy / 2 - 2 * bend * dx, x + dx, y + dy);
  } else {
    pen.lineTo(x + dx, y + dy);
  }
  pen.stroke();
  if (!layer.arrows) return;
  const length = Math.hypot(dx, dy) || 1;
  const size = Math.min(4 + width, length / 4);
  const [alongX, alongY] = [(size * dx) / length, (size * dy) / length];
  const [midX, midY] = [x + dx / 2 + bend * dy, y + dy / 2 - bend * dx];
  pen.beginPath();
  pen.moveTo(midX + alongX, midY + alongY);
  pen.lineTo(midX - alongX - 0.8 * alongY, midY - alongY + 0.8 * alongX);
  pen.lineTo(midX - alongX + 0.8 * alongY, midY - alongY - 0.8 * alongX);
  pen.fill();
}

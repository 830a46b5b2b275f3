// The text on a module's displays.
#pragma once
#include "library.hpp"

inline void drawFace(NVGcontext* vg, int font, const Json& face) {
  nvgFontFaceId(vg, font);
  nvgTextLetterSpacing(vg, 0);
  nvgTextAlign(vg, NVG_ALIGN_LEFT | NVG_ALIGN_BASELINE);
  for (size_t index = 0; index < face.size(); index++) {
    const Json line = face.at(index), ink = line["ink"];
    nvgFontSize(vg, line["size"].number());
    nvgFillColor(vg, nvgRGB(ink.at(0).number(), ink.at(1).number(), ink.at(2).number()));
    nvgText(vg, line["x"].number(), line["y"].number(), line["text"].text().c_str(), nullptr);
  }
}

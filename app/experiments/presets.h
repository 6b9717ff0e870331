// A trial of a calibration as a preset in its model's code.
#pragma once

#include "study/calibration.h"

namespace warren {

// `wanted`, or if that is empty a name that no preset has. Throws InputError if a new preset cannot have it.
std::string presetName(const Model& model, const std::string& wanted);

// A declaration with the genes, and every other parameter that differs from its default.
std::string presetText(const Calibration& plan, const Calibration::Trial& trial, const std::string& name);

// Whether presetText() made it.
bool isCalibrated(const Preset& preset);

// The code with the declaration after its last preset, or at its end.
std::string withPreset(std::string code, const std::string& declaration);

// The code as it was before withPreset(); nothing if it has no preset.
std::optional<std::string> withoutLastPreset(std::string code);

// Whether they differ only in presets, comments and spacing.
bool runAlike(const Model& one, const Model& other);

}  // namespace warren

#include "desktop/viewport/overlay.h"

#include <fmt/format.h>
#include <imgui.h>

#include <QLocale>
#include <cmath>

#include "picture/font.h"
#include "picture/legend.h"

namespace warren {
namespace {

constexpr float margin = 10;
constexpr float rampWidth = 128, rowHeight = Marks::lineHeight + 3;
constexpr float fullCard = 170, shortCard = margin + rampWidth;  // where their figures end

// In a narrower viewport the card is short, and the legend goes under it.
constexpr int roomyWidth = 720;

constexpr ImGuiCol warningInk = ImGuiCol_PlotLines;  // which nothing else uses

// Two passes: ImGui sizes a window from what it held the frame before.
constexpr int layoutPasses = 2;

void beginBox(const char* name, ImVec2 place, ImVec2 pivot) {
    ImGui::SetNextWindowPos(place, ImGuiCond_Always, pivot);
    ImGui::Begin(name, nullptr,
                 ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoInputs | ImGuiWindowFlags_AlwaysAutoResize);
}

void note(const char* name, const std::string& text, ImVec2 place, ImVec2 pivot, ImGuiCol colour) {
    if (text.empty()) return;
    beginBox(name, place, pivot);
    ImGui::TextColored(ImGui::GetStyleColorVec4(colour), "%s", text.c_str());
    ImGui::End();
}

void row(const std::string& label, const std::string& value, float end = fullCard,
         ImGuiCol colour = ImGuiCol_TextDisabled) {
    ImGui::TextColored(ImGui::GetStyleColorVec4(colour), "%s", label.c_str());
    const float taken = ImGui::GetItemRectMax().x - ImGui::GetWindowPos().x;
    ImGui::SameLine(std::max(taken + 6, end - ImGui::CalcTextSize(value.c_str()).x));
    ImGui::TextUnformatted(value.c_str());
}

std::string grouped(std::size_t number) {
    return QLocale(QLocale::English).toString(static_cast<qulonglong>(number)).toStdString();
}

ImU32 inkOf(std::uint32_t colour, std::uint32_t opacity = 255) {
    return IM_COL32(colour >> 16U & 0xFFU, colour >> 8U & 0xFFU, colour & 0xFFU, opacity);
}

// A dot, and the cursor moved past it.
void drawSwatch(std::uint32_t colour) {
    const ImVec2 corner = ImGui::GetCursorScreenPos();
    ImGui::GetWindowDrawList()->AddCircleFilled({corner.x + 4, corner.y + 8}, 4, inkOf(colour));
    ImGui::SetCursorPosX(ImGui::GetCursorPosX() + 14);
}

void countRow(const Frame& frame, std::size_t type, float end) {
    const AgentType& agent = frame.model->agents[type];
    if (isPlain(frame, type)) drawSwatch(agent.look.colour);
    row(shortened(agent.name, 12), grouped(frame.layers[type].count), end, ImGuiCol_Text);
}

void drawRampBar(const LegendRow::Ramp& ramp, float width, float drop) {
    const ImVec2 corner = ImGui::GetCursorScreenPos();
    for (std::size_t tint = 0; tint < ramp.scale.size(); tint += 8) {
        const float left = corner.x + width * static_cast<float>(tint) / 256;
        ImGui::GetWindowDrawList()->AddRectFilled({left, corner.y + drop}, {left + width / 32, corner.y + drop + 8},
                                                  inkOf(ramp.scale[tint + 4]));
    }
    ImGui::Dummy({width, 8});
}

void drawRamp(const LegendRow::Ramp& ramp) {
    drawRampBar(ramp, rampWidth, 0);
    ImGui::TextDisabled("%s", ramp.least.c_str());
    ImGui::SameLine(ImGui::GetStyle().WindowPadding.x + rampWidth - ImGui::CalcTextSize(ramp.greatest.c_str()).x);
    ImGui::TextDisabled("%s", ramp.greatest.c_str());
}

float rowsIn(float pixels) { return (pixels - 2 * margin) / rowHeight; }

void countRows(const Frame& frame, float end) {
    constexpr float spared = 220;  // for the rates and the hint, or for the legend
    const auto room = static_cast<std::size_t>(std::max(4.0F, rowsIn(ImGui::GetIO().DisplaySize.y - spared)));
    const std::size_t types = frame.layers.size(), shown = types <= room ? types : room - 1;
    std::size_t others = 0;
    for (std::size_t type = 0; type < shown; ++type) countRow(frame, type, end);
    for (std::size_t type = shown; type < types; ++type) others += frame.layers[type].count;
    if (shown < types) row(fmt::format("{} more types", types - shown), grouped(others), end);
}

void drawLegend(const Frame& frame, ImVec2 corner, ImVec2 pivot) {
    const std::vector<LegendRow> rows =
        cutTo(legendOf(frame, false), std::max(0.0F, rowsIn(ImGui::GetIO().DisplaySize.y - corner.y)));
    if (rows.empty()) return;
    beginBox("legend", corner, pivot);
    for (const LegendRow& each : rows) {
        if (each.swatch) drawSwatch(*each.swatch);
        ImGui::TextColored(ImGui::GetStyleColorVec4(each.swatch ? ImGuiCol_TextDisabled : ImGuiCol_Text), "%s",
                           each.text.c_str());
        if (each.ramp) drawRamp(*each.ramp);
    }
    ImGui::End();
}

// Each has a dark edge, so that it shows over agents of any colour.
void drawMarks(const Marks& marks) {
    ImDrawList& list = *ImGui::GetBackgroundDrawList();
    for (const auto& [corner, text] : marks.labels) {
        const ImVec2 start(std::round(static_cast<float>(corner.x)), std::round(static_cast<float>(corner.y)));
        list.AddRectFilled({start.x - 2, start.y},
                           {start.x + ImGui::CalcTextSize(text.c_str()).x + 2, start.y + Marks::lineHeight},
                           inkOf(labelShade, labelShade >> 24U));
        list.AddText(start, ImGui::GetColorU32(ImGuiCol_Text), text.c_str());
    }
    for (const bool edge : {true, false}) {
        const auto ink = [&](std::uint32_t colour) { return edge ? inkOf(0, 150) : inkOf(colour); };
        const float width = edge ? 3.5F : 1.5F;
        for (const auto& [centre, radius, colour] : marks.rings)
            list.AddCircle({centre.x, centre.y}, radius, ink(colour), 64, width);
        for (const auto& [from, to, colour] : marks.boxes)
            list.AddRect({from.x, from.y}, {to.x, to.y}, ink(colour), 0, 0, width);
        for (const auto& [from, to, colour] : marks.lines)
            list.AddLine({from.x, from.y}, {to.x, to.y}, ink(colour), width);
    }
}

}  // namespace

Overlay::Overlay() : context_(ImGui::CreateContext()) {
    ImGui::SetCurrentContext(context_);
    ImGui::GetIO().IniFilename = nullptr;
    ImGuiStyle& style = ImGui::GetStyle();
    style.AntiAliasedLinesUseTex = false;

    style.WindowBorderSize = 0;
    style.WindowPadding = {margin, 7};
    style.WindowMinSize = {1, 1};
    style.ItemSpacing = {8, rowHeight - Marks::lineHeight};
    style.Colors[ImGuiCol_WindowBg] = ImColor(28, 32, 41, 238);
    style.Colors[ImGuiCol_Text] = ImColor(226, 230, 238);
    style.Colors[ImGuiCol_TextDisabled] = ImColor(154, 163, 180);
    style.Colors[warningInk] = ImColor(245, 179, 86);
    style.Colors[ImGuiCol_Separator] = ImColor(57, 66, 84);
}

Overlay::~Overlay() { ImGui::DestroyContext(context_); }

void Overlay::loadFont(double ratio) {
    QByteArray bytes = fontFile();
    ImFontConfig config;
    config.FontDataOwnedByAtlas = false;
    config.OversampleH = 1;
    config.PixelSnapH = true;
    ImGuiIO& io = ImGui::GetIO();
    io.Fonts->Clear();
    io.Fonts->AddFontFromMemoryTTF(bytes.data(), static_cast<int>(bytes.size()),
                                   static_cast<float>(std::round(Marks::lineHeight * ratio)), &config);
    io.FontGlobalScale = static_cast<float>(1 / ratio);
    unsigned char* pixels = nullptr;
    QSize size;
    io.Fonts->GetTexDataAsRGBA32(&pixels, &size.rwidth(), &size.rheight());
    glyphs_.set(size, pixels);
    ratio_ = ratio;
}

Corners Overlay::cornersOf(const Frame& frame, QSize size) {
    constexpr double column = shortCard + 2 * margin, rateRows = 6.4;
    const auto depthOf = [&](double rows) { return rows > 0 ? (rows * rowHeight + 2 * margin) / size.height() : 0; };
    const double width = size.width(), counts = 1 + static_cast<double>(frame.layers.size());
    const double legend = depthOf(heightOf(legendOf(frame, false)));
    if (width < roomyWidth) return {width > 2.5 * column ? column / width : 0, 0, depthOf(counts) + legend};
    return {(fullCard + 2 * margin) / width, legend > 0 ? column / width : 0,
            std::max(depthOf(counts + rateRows), legend)};
}

void Overlay::panels(const Content& content, float width) {
    const Frame& frame = *content.frame;
    const bool roomy = width >= roomyWidth;
    const float end = roomy ? fullCard : shortCard;
    beginBox("card", {margin, margin}, {0, 0});
    row("Step", grouped(static_cast<std::size_t>(frame.step)), end, ImGuiCol_Text);
    countRows(frame, end);
    if (!frame.inexactness.empty()) ImGui::TextColored(ImGui::GetStyleColorVec4(warningInk), "Inexact arithmetic");
    if (roomy) rates(content);
    const float foot = margin + ImGui::GetWindowHeight();
    ImGui::End();
    drawLegend(frame, roomy ? ImVec2(width - margin, margin) : ImVec2(margin, foot + margin / 2),
               {roomy ? 1.0F : 0.0F, 0});
}

void Overlay::twinLine(const Content& content, float width) {
    const Frame& frame = *content.frame;
    std::vector<LegendRow> entries{{content.twin}, {"Step " + grouped(static_cast<std::size_t>(frame.step))}};
    for (std::size_t type = 0; type < std::min<std::size_t>(frame.layers.size(), 6); ++type) {
        const AgentType& agent = frame.model->agents[type];
        entries.push_back({shortened(agent.name, 12) + ' ' + grouped(frame.layers[type].count)});
        if (isPlain(frame, type)) entries.back().swatch = agent.look.colour;
    }
    const std::size_t counts = entries.size();
    std::ranges::move(cutTo(legendOf(frame, false), 16), std::back_inserter(entries));
    constexpr float gap = 12, shortRamp = 48;
    const auto widthOf = [](const std::string& text) { return ImGui::CalcTextSize(text.c_str()).x; };
    ImGui::SetNextWindowBgAlpha(0);
    beginBox("twin", {0, 0}, {0, 0});
    for (float used = 0; const LegendRow& entry : entries) {
        // Room for figures that grow, so that the world under them stands still.
        const bool isCount = &entry > entries.data() && &entry < entries.data() + counts;
        const float grain = isCount ? 16.0F : 1.0F, swatch = entry.swatch ? 14.0F : 0.0F,
                    ramp = entry.ramp ? shortRamp + 90.0F : 0.0F;
        const float length = std::ceil((widthOf(entry.text) + swatch + ramp) / grain) * grain;
        if (used > 0 && used + length <= width - 2 * margin)
            ImGui::SameLine(margin + used);
        else
            used = 0;
        used += length + gap;
        if (entry.swatch) drawSwatch(*entry.swatch);
        ImGui::TextColored(ImGui::GetStyleColorVec4(isCount || !entry.swatch ? ImGuiCol_Text : ImGuiCol_TextDisabled),
                           "%s", entry.text.c_str());
        if (!entry.ramp) continue;
        ImGui::SameLine();
        ImGui::TextDisabled("%s", entry.ramp->least.c_str());
        ImGui::SameLine();
        drawRampBar(*entry.ramp, shortRamp, 4);
        ImGui::SameLine();
        ImGui::TextDisabled("%s", entry.ramp->greatest.c_str());
    }
    lineDepth_ = ImGui::GetCursorPosY();
    ImGui::End();
    ImGui::GetBackgroundDrawList()->AddRectFilled({0, 0}, {width, lineDepth_ + 2},
                                                  ImGui::GetColorU32(ImGuiCol_WindowBg));
}

void Overlay::rates(const Content& content) {
    const Frame& frame = *content.frame;
    ImGui::Separator();
    row("steps/s", content.playing ? fmt::format("{:.{}f}", content.stepsPerSecond, content.stepsPerSecond < 10 ? 1 : 0)
                                   : "paused");
    row("frames/s", content.playing ? fmt::format("{:.0f}", content.framesPerSecond) : "-");
    row(titleOf(backendInUse(frame.settings)), frame.structure);

    ImGui::Separator();
    for (std::size_t phase = 0; phase < phases_.size(); ++phase)
        row(StepReport::stageNames[phase], fmt::format("{:.{}f} ms", phases_[phase], phases_[phase] < 10 ? 1 : 0));
}

void Overlay::draw(const Content& content, QSize size, double ratio, FlatPainter& painter) {
    ImGui::SetCurrentContext(context_);
    if (ratio != ratio_) loadFont(ratio);
    for (std::size_t phase = 0; content.frame != nullptr && phase < phases_.size(); ++phase)
        phases_[phase] =
            std::lerp(phases_[phase], content.frame->report.milliseconds[phase], content.playing ? 0.1 : 1.0);

    const ImVec2 whole(static_cast<float>(size.width()), static_cast<float>(size.height()));
    ImGui::GetIO().DisplaySize = whole;
    for (int pass = 0; pass < layoutPasses; ++pass) {
        ImGui::NewFrame();
        if (content.frame != nullptr) content.twin.empty() ? panels(content, whole.x) : twinLine(content, whole.x);
        drawMarks(content.marks);
        const glm::vec2 pointer = content.marks.pointer;
        const bool flips = pointer.x > whole.x / 2;
        note("hover", content.marks.card, {pointer.x + (flips ? -14.0F : 14.0F), pointer.y},
             {flips ? 1.0F : 0.0F, pointer.y > whole.y / 2 ? 1.0F : 0.0F}, ImGuiCol_Text);
        note("hint", content.hint, {margin, whole.y - margin}, {0, 1}, ImGuiCol_TextDisabled);
        note("warning", content.warning, {whole.x - margin, whole.y - margin}, {1, 1}, warningInk);
        // It keeps out of the way of a world that is still moving.
        const bool isAside = content.playing && content.stepsPerSecond > 0;
        note("activity", content.activity, {whole.x / 2, isAside ? whole.y - margin : whole.y / 2},
             {0.5F, isAside ? 1 : 0.5F}, ImGuiCol_Text);
        ImGui::Render();
    }

    // Every box fits its content and uses the one font, so there is nothing to clip and a single texture.
    std::vector<FlatPainter::Vertex> triangles;
    const ImDrawData& data = *ImGui::GetDrawData();
    for (int number = 0; number < data.CmdListsCount; ++number) {
        const ImDrawList* const list = data.CmdLists[number];
        for (const ImDrawIdx index : list->IdxBuffer) {
            const ImDrawVert& vertex = list->VtxBuffer[index];
            triangles.push_back({vertex.pos.x, vertex.pos.y, vertex.uv.x, vertex.uv.y, vertex.col});
        }
    }
    painter.draw(triangles, QRectF({}, size), &glyphs_);
}

}  // namespace warren

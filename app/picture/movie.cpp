#include "picture/movie.h"

#include <fmt/format.h>

#include "core/programs.h"
#include "core/text.h"
#include "picture/png_file.h"

namespace warren {
namespace {

namespace fs = std::filesystem;

// ffmpeg writes no comment into a GIF, so one goes in before the file's last byte.
void addGifComment(std::string& gif, std::string_view comment) {
    comment = comment.substr(0, 255);
    gif.insert(gif.size() - 1, fmt::format("\x21\xFE{}{}{}", static_cast<char>(comment.size()), comment, '\0'));
}

}  // namespace

bool hasFfmpeg() { return findProgram("ffmpeg").has_value(); }

Movie::Movie(fs::path path, const PictureStyle& style, int framesPerSecond)
    : path_(std::move(path)),
      suffix_(lowerCase(path_.extension().string())),
      style_(style),
      framesPerSecond_(framesPerSecond) {
    style_.crops = false;
    if (suffix_ == ".png") {
        const OutputFile first(framePath(path_, 0));
        return;
    }
    if (suffix_ != ".mp4" && suffix_ != ".gif")
        throw InputError(fmt::format("a movie's name ends in .mp4, .gif or .png, unlike {}", path_.string()));
    if (style.background == Background::Clear)
        throw InputError("MP4 and GIF cannot have a clear background. Choose white, or write PNG frames");
    if (!hasFfmpeg())
        throw RunError("MP4 and GIF need ffmpeg, which is not on the PATH. Install it, or write PNG frames instead");
    file_.emplace(path_);
    folder_.emplace();
    tryEncoder();
}

// One blank frame shows what ffmpeg will refuse, before any time is spent on drawing.
void Movie::tryEncoder() const {
    const fs::path log = *folder_ / "log";
    const std::string size = fmt::format("{}x{}", style_.size.width(), style_.size.height());
    const std::vector<std::string> blank = {"-f", "rawvideo", "-pix_fmt",  "rgb24",     "-s",
                                            size, "-i",       "/dev/zero", "-frames:v", "1"};
    if (runProgram("ffmpeg", ffmpegWords(blank, *folder_ / ("trial" + suffix_), ""), log)) return;
    const std::string said = readFile(log);
    if (said.find("Unknown encoder") != std::string::npos || said.find("option 'crf'") != std::string::npos)
        throw RunError(
            "MP4 needs an ffmpeg with the encoder libx264, which this one lacks. Install a full ffmpeg, or write a GIF "
            "or "
            "PNG frames instead");
    throw InputError(fmt::format(
        "ffmpeg cannot make {} with {} pixels. Choose a smaller size, or write PNG frames. It says: {:.300}",
        path_.filename().string(), size, split(trim(said), '\n')[0]));
}

fs::path Movie::framePath(const fs::path& path, std::size_t number) {
    return fs::path(path).replace_filename(
        fmt::format("{}-{:05}{}", path.stem().string(), number, path.extension().string()));
}

void Movie::add(const Figure& figure, const Progress& progress) {
    const Scene& scene = figure[0].scene;
    OutputFile file(framePath(folder_ ? *folder_ / "frame.png" : path_, frames_));
    writePng(file, figure, style_, progress);
    file.commit();
    if (frames_++ == 0) caption_ = captionOf(*scene.frame);
    title_ = scene.frame->model->title;
    lastStep_ = scene.frame->step;
}

std::vector<std::string> Movie::ffmpegWords(const std::vector<std::string>& input, const fs::path& result,
                                            const std::string& caption) const {
    std::vector<std::string> words = {
        findProgram("ffmpeg").value_or("ffmpeg"), "-nostdin", "-loglevel", "error", "-framerate",
        std::to_string(framesPerSecond_)};
    words.insert(words.end(), input.begin(), input.end());
    // A palette for each frame keeps memory flat. Players want H.264 with even sides and halved chroma.
    if (suffix_ == ".gif")
        words.insert(words.end(),
                     {"-vf", "split[a][b];[a]palettegen=stats_mode=single[p];[b][p]paletteuse=new=1:dither=none"});
    else
        words.insert(words.end(),
                     {"-vf", "pad=ceil(iw/2)*2:ceil(ih/2)*2", "-c:v", "libx264", "-pix_fmt", "yuv420p", "-crf", "18",
                      "-movflags", "+faststart", "-metadata", "title=" + title_, "-metadata", "comment=" + caption});
    words.push_back(fs::absolute(result));
    return words;
}

void Movie::finish(const Progress& progress) {
    if (!folder_ || frames_ == 0) return;
    const std::string caption = fmt::format("{} to {}", caption_, lastStep_);
    const fs::path result = *folder_ / ("movie" + suffix_), log = *folder_ / "log";
    // In the pattern of the frames' names, a % that stands for itself is doubled.
    const std::string frames = join(split(fs::absolute(*folder_ / "").string(), '%'), "%%") + "frame-%05d.png";
    bool cancelled = false;
    const bool succeeded = runProgram("ffmpeg", ffmpegWords({"-i", frames}, result, caption), log, [&] {
        try {
            progress(-1);
        } catch (const Cancelled&) {
            cancelled = true;
        }
        return !cancelled;
    });
    if (cancelled) throw Cancelled();
    std::string bytes = succeeded && fs::exists(result) ? readFile(result) : "";
    if (bytes.empty())
        throw RunError(fmt::format("ffmpeg could not make {}: {:.1000}", path_.string(), trim(readFile(log))));
    if (suffix_ == ".gif") addGifComment(bytes, caption);
    file_->write(bytes);
    file_->commit();
}

}  // namespace warren

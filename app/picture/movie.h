// A sequence of pictures. The path's suffix says which kind: .mp4 and .gif are made by ffmpeg, and NAME.png stands for
// NAME-00000.png, NAME-00001.png and so on.
#pragma once

#include "core/system.h"
#include "files/output_file.h"
#include "picture/picture.h"

namespace warren {

constexpr int defaultFrameRate = 25, greatestFrameRate = 100;

bool hasFfmpeg();

class Movie {
public:
    // It is never cropped, as it would then not stand still.
    // Throws InputError for an unknown suffix, a path that cannot be written or a size that the encoder refuses, and
    // RunError if ffmpeg or the encoder is missing.
    Movie(std::filesystem::path path, const PictureStyle& style, int framesPerSecond);

    static std::filesystem::path framePath(const std::filesystem::path& path, std::size_t number);

    void add(const Figure& figure, const Progress& progress = unwatched);
    void finish(const Progress& progress = unwatched);

private:
    void tryEncoder() const;
    std::vector<std::string> ffmpegWords(const std::vector<std::string>& input, const std::filesystem::path& result,
                                         const std::string& caption) const;

    std::filesystem::path path_;
    std::string suffix_;
    PictureStyle style_;
    int framesPerSecond_;
    std::optional<OutputFile> file_;  // these two are for ffmpeg
    std::optional<ScratchFolder> folder_;
    std::size_t frames_ = 0;
    std::string title_, caption_;
    std::int32_t lastStep_ = 0;
};

}  // namespace warren

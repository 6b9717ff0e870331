#include "files/zip.h"

#include <fmt/format.h>
#include <quazip/quazip.h>
#include <quazip/quazipfile.h>

#include <QBuffer>
#include <QFile>

#include "core/errors.h"

namespace warren {
namespace {

constexpr std::size_t block = std::size_t{1} << 20U;
constexpr quint64 bestDeflation = 1040;  // no deflated stream unpacks to more times its size

}  // namespace

void ZipWriter::add(std::string name, std::vector<std::string_view> parts) {
    entries_.push_back({std::move(name), std::move(parts)});
}

void ZipWriter::addCopy(std::string name, std::string bytes) {
    auto owned = std::make_unique<std::string>(std::move(bytes));
    entries_.push_back({std::move(name), {*owned}, std::move(owned)});
}

// The archive is made in memory, so that every failure of the disk is met, and named, by OutputFile.
void ZipWriter::write(OutputFile& file, const Progress& progress) const {
    double total = 0, done = 0;
    for (const Entry& entry : entries_)
        for (const std::string_view part : entry.parts) total += static_cast<double>(part.size());
    const auto require = [](bool succeeded) {
        if (!succeeded) throw RunError("there is not enough memory to pack the run");
    };
    QBuffer buffer;
    QuaZip zip(&buffer);
    zip.setZip64Enabled(total > 2e9);
    require(zip.open(QuaZip::mdCreate));
    for (const Entry& entry : entries_) {
        QuaZipFile packed(&zip);
        QuaZipNewInfo info(QString::fromStdString(entry.name));
        info.setPermissions(QFile::ReadOwner | QFile::WriteOwner | QFile::ReadGroup | QFile::ReadOther);
        require(packed.open(QIODevice::WriteOnly, info, nullptr, 0, Z_DEFLATED, Z_BEST_SPEED));
        for (const std::string_view part : entry.parts) {
            for (std::size_t first = 0; first < part.size(); first += block) {
                const auto size = static_cast<qint64>(std::min(block, part.size() - first));
                require(packed.write(&part[first], size) == size);
                progress((done += static_cast<double>(size)) / total);
            }
        }
        packed.close();
        require(packed.getZipError() == ZIP_OK);
    }
    zip.close();
    require(zip.getZipError() == ZIP_OK);
    file.write({buffer.data().data(), static_cast<std::size_t>(buffer.data().size())});
}

struct ZipReader::Archive {
    QFile file;
    QuaZip zip{&file};
    QuaZipFile entry{&zip};
};

ZipReader::ZipReader(const std::filesystem::path& path, Progress progress)
    : archive_(std::make_unique<Archive>()), progress_(std::move(progress)) {
    QFile& file = archive_->file;
    file.setFileName(path);
    if (!file.open(QIODevice::ReadOnly)) throw InputError(file.errorString().toStdString());
    if (file.size() == 0) throw InputError("it is empty");
    const bool beganAsZip = file.peek(2) == "PK";
    if (!archive_->zip.open(QuaZip::mdUnzip))
        throw InputError(beganAsZip ? "it is cut short or damaged: the list of its parts, at its end, is missing"
                                    : "it is not a saved run, which is a ZIP archive");
}

ZipReader::~ZipReader() = default;

void ZipReader::refuse(const std::string& problem) const {
    throw InputError(fmt::format("it is damaged: its part {} {}", name_, problem));
}

bool ZipReader::has(const std::string& name) {
    return archive_->zip.setCurrentFile(QString::fromStdString(name), QuaZip::csSensitive);
}

std::size_t ZipReader::open(const std::string& name, std::size_t limit) {
    name_ = name;
    QuaZipFileInfo64 info;
    if (!has(name) || !archive_->zip.getCurrentFileInfo(&info)) refuse("is missing");
    if (info.uncompressedSize > limit)
        throw InputError(fmt::format("it is too large: its part {} has {} bytes, where there can be at most {}", name,
                                     info.uncompressedSize, limit));
    const auto packed = std::min(info.compressedSize, static_cast<quint64>(archive_->file.size()));
    if (info.uncompressedSize / bestDeflation > packed) refuse("claims more bytes than it holds");
    if ((info.flags & 1U) != 0 || !archive_->entry.open(QIODevice::ReadOnly)) refuse("cannot be unpacked");
    return size_ = left_ = info.uncompressedSize;
}

void ZipReader::read(void* bytes, std::size_t size) {
    if (size > left_) refuse("is too short");
    for (std::size_t first = 0; first < size; first += block) {
        const std::size_t some = std::min(block, size - first);
        if (archive_->entry.read(static_cast<char*>(bytes) + first, static_cast<qint64>(some)) !=
            static_cast<qint64>(some))
            refuse("cannot be unpacked");
        left_ -= some;
        progress_(1 - static_cast<double>(left_) / static_cast<double>(size_));
    }
}

void ZipReader::close() {
    if (left_ > 0) refuse("is too long");
    archive_->entry.close();
    if (archive_->entry.getZipError() != UNZ_OK) refuse("fails its checksum");
}

std::string ZipReader::text(const std::string& name, std::size_t limit) {
    std::string bytes(open(name, limit), '\0');
    read(bytes.data(), bytes.size());
    close();
    return bytes;
}

}  // namespace warren

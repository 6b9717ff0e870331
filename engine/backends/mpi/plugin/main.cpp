// The Transport over MPI. An error in MPI ends the job, as is its default.
#include <mpi.h>

#include <climits>
#include <cstdio>
#include <list>

#include "../transport.h"

namespace warren {
namespace {

void end(const char* reason) {
    std::fprintf(stderr, "warren-cli: %s\n", reason);
    MPI_Abort(MPI_COMM_WORLD, 1);
}

class MpiTransport final : public Transport {
public:
    MpiTransport() {
        int provided = 0;
        MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
        if (provided < MPI_THREAD_FUNNELED) end("this MPI library does not allow a program to have threads");
        int number = 0;
        int size = 0;
        MPI_Comm_rank(MPI_COMM_WORLD, &number);
        MPI_Comm_size(MPI_COMM_WORLD, &size);
        rank = static_cast<std::size_t>(number);
        ranks = static_cast<std::size_t>(size);
        MPI_Comm here = MPI_COMM_NULL;
        MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &here);
        MPI_Comm_size(here, &ranksHere);
        MPI_Comm_free(&here);
    }
    MpiTransport(const MpiTransport&) = delete;
    MpiTransport& operator=(const MpiTransport&) = delete;
    ~MpiTransport() override {
        while (!sending_.empty()) forgetSent();
        MPI_Finalize();
    }

    void send(std::size_t to, Words message) override {
        if (message.size() > INT_MAX) end("a message between ranks is larger than the 16 GB that MPI can count");
        Sending& sent = sending_.emplace_back(std::move(message), MPI_REQUEST_NULL);
        // NOLINTNEXTLINE(clang-analyzer-optin.mpi.MPI-Checker): forgetSent completes the request
        MPI_Isend(sent.first.data(), static_cast<int>(sent.first.size()), MPI_UINT64_T, static_cast<int>(to), 0,
                  MPI_COMM_WORLD, &sent.second);
    }

    std::optional<Words> poll(std::size_t from) override {
        forgetSent();
        int arrived = 0;
        MPI_Status status;
        MPI_Iprobe(static_cast<int>(from), 0, MPI_COMM_WORLD, &arrived, &status);
        if (arrived == 0) return std::nullopt;
        int count = 0;
        MPI_Get_count(&status, MPI_UINT64_T, &count);
        Words message(static_cast<std::size_t>(count));
        MPI_Recv(message.data(), count, MPI_UINT64_T, static_cast<int>(from), 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
        return message;
    }

    bool flush() override {
        forgetSent();
        return sending_.empty();
    }

    void abort() override { MPI_Abort(MPI_COMM_WORLD, 1); }

private:
    using Sending = std::pair<Words, MPI_Request>;

    void forgetSent() {
        for (auto sent = sending_.begin(); sent != sending_.end();) {
            int done = 0;
            MPI_Test(&sent->second, &done, MPI_STATUS_IGNORE);
            sent = done != 0 ? sending_.erase(sent) : std::next(sent);
        }
    }

    std::list<Sending> sending_;
};

}  // namespace
}  // namespace warren

warren::Transport* warrenMakeTransport() { return new warren::MpiTransport; }

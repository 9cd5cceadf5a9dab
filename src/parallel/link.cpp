#include "link.hpp"

#include <array>
#include <boost/mpi/collectives/broadcast.hpp>
#include <limits>
#include <stdexcept>
#include <vector>

namespace highz::parallel {
namespace {

int count(std::size_t size) {
  if (size > std::numeric_limits<int>::max()) throw std::length_error("a message is too long for MPI");
  return static_cast<int>(size);
}

}  // namespace

void Link::send(const Communicator& group, int target, int tag, const std::string& bytes) {
  std::unique_lock lock(mutex);
  auto request = group.isend(target, tag, bytes.data(), count(bytes.size()));
  lock.unlock();
  wait_until([&] { return std::lock_guard(mutex), request.test().has_value(); }, std::chrono::milliseconds(1));
}

std::optional<Link::Message> Link::poll(const Communicator& group, int source, int tag) {
  const std::lock_guard lock(mutex);
  // A probe that finds nothing may take in a message that only the next one sees.
  auto status = group.iprobe(source, tag);
  if (!status) status = group.iprobe(source, tag);
  if (!status) return std::nullopt;
  Message message{status->source(), status->tag(), std::string(*status->count<char>(), '\0')};
  group.recv(message.source, message.tag, message.bytes.data(), count(message.bytes.size()));
  return message;
}

Link::Message Link::receive(const Communicator& group, int source, int tag) {
  std::optional<Message> message;
  wait_until([&] { return (message = poll(group, source, tag)).has_value(); });
  return std::move(*message);
}

void Link::minimum(const Communicator& group, std::span<long> values) {
  // Boost.MPI has no collectives that do not block.
  MPI_Request request = MPI_REQUEST_NULL;
  std::unique_lock lock(mutex);
  BOOST_MPI_CHECK_RESULT(MPI_Iallreduce,
                         (MPI_IN_PLACE, values.data(), count(values.size()), MPI_LONG, MPI_MIN, group, &request));
  lock.unlock();
  const auto finished = [&] {
    const std::lock_guard testing(mutex);
    int done = 0;
    // Each test takes the collective one round further at most.
    for (int round = 0; round < 4 && done == 0; ++round) {
      BOOST_MPI_CHECK_RESULT(MPI_Test, (&request, &done, MPI_STATUS_IGNORE));
    }
    return done != 0;
  };
  // A team makes hundreds of collective calls a second, and even the shortest sleep would make the others wait at the
  // next one. Staying awake longer than this starves the others where ranks outnumber the free cores.
  wait_until(finished, std::chrono::milliseconds(5), std::chrono::milliseconds(1));
}

std::string Link::broadcast(const Communicator& group, std::string bytes, int from) {
  std::unique_lock lock(mutex);
  std::array size{group.rank() == from ? static_cast<long>(bytes.size()) : std::numeric_limits<long>::max()};
  lock.unlock();
  minimum(group, size);
  bytes.resize(size[0]);
  lock.lock();
  boost::mpi::broadcast(group, bytes.data(), count(bytes.size()), from);
  return bytes;
}

void Link::sum(const Communicator& group, std::span<double> values) {
  // The library makes several copies of what it adds up.
  constexpr std::size_t longest = 1U << 15U;
  for (; values.size() > longest; values = values.subspan(longest)) sum(group, values.first(longest));
  const std::lock_guard lock(mutex);
  const auto start = [&](int member) { return count(values.size() * member / group.size()); };
  std::vector<int> starts(group.size());
  std::vector<int> sizes(group.size());
  for (int member = 0; member < group.size(); ++member) {
    starts[member] = start(member);
    sizes[member] = start(member + 1) - start(member);
  }
  std::vector<double> mine(sizes[group.rank()]);
  // Boost.MPI has neither of these.
  BOOST_MPI_CHECK_RESULT(MPI_Reduce_scatter, (values.data(), mine.data(), sizes.data(), MPI_DOUBLE, MPI_SUM, group));
  BOOST_MPI_CHECK_RESULT(MPI_Allgatherv, (mine.data(), count(mine.size()), MPI_DOUBLE, values.data(), sizes.data(),
                                          starts.data(), MPI_DOUBLE, group));
}

void Link::deliver(const Communicator& group, const Team::Mail& mail) {
  const std::lock_guard lock(mutex);
  std::vector<boost::mpi::request> requests;
  requests.reserve(mail.incoming.size() + mail.outgoing.size());
  for (const auto& [from, values] : mail.incoming)
    requests.push_back(group.irecv(from, 0, values.data(), count(values.size())));
  for (const auto& [to, values] : mail.outgoing)
    requests.push_back(group.isend(to, 0, values.data(), count(values.size())));
  for (boost::mpi::request& request : requests) request.wait();
}

}  // namespace highz::parallel

-- Sends the requests of a file in turn, and checks every response. Arguments: the file, and text that each body must hold.
-- In the file, each request follows a line with a text of its own to hold instead, or an empty line.
local requests, texts, at, threads = {}, {}, 0, {}
-- wrk does not say which request a response is to, so a body must hold the text of one that is still unanswered.
local kinds, awaited = {}, {}
wrong = 0

function setup(thread)
  table.insert(threads, thread)
end

function init(args)
  for own, request in io.open(args[1], "rb"):read("*a"):gmatch("([^\n%z]*)\n([^%z]+)") do
    local text = own ~= "" and own or args[2]
    if not awaited[text] then
      awaited[text] = 0
      table.insert(kinds, text)
    end
    table.insert(requests, request)
    table.insert(texts, text)
  end
  math.randomseed(os.time())
  at = math.random(#requests)
end

function request()
  at = at % #requests + 1
  awaited[texts[at]] = awaited[texts[at]] + 1
  return requests[at]
end

function response(status, _, body)
  if status == 200 and not body:find('"errors"', 1, true) then
    for _, text in ipairs(kinds) do
      if awaited[text] > 0 and body:find(text, 1, true) then
        awaited[text] = awaited[text] - 1
        return
      end
    end
  end
  wrong = wrong + 1
end

function done(summary, latency)
  local errors = summary.errors
  io.write(string.format('\n{"rate":%f,"p50":%f,"p99":%f,"errors":%d}\n',
    summary.requests / summary.duration * 1e6, latency:percentile(50) / 1000, latency:percentile(99) / 1000,
    threads[1]:get("wrong") + errors.connect + errors.read + errors.write + errors.timeout))
end

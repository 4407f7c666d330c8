-- A wrk script. Arguments: a file of paths, text to append to each, and a pause in milliseconds.
-- A # at the end of that text becomes the number of the request.
local requests, at, sent, numbered = {}, 0, 0, false

function init(args)
  for path in io.lines(args[1]) do
    requests[#requests + 1] = wrk.format("GET", path .. args[2])
  end
  numbered = args[2]:sub(-1) == "#"
  local pause = tonumber(args[3])
  if pause > 0 then
    -- Random, so that the connections do not fall into step.
    delay = function() return math.random(1, 2 * pause - 1) end
  end
end

function request()
  at = at % #requests + 1
  sent = sent + 1
  return numbered and (requests[at]:gsub("#", sent, 1)) or requests[at]
end

function done(summary, latency)
  local e = summary.errors
  io.write(string.format("result %d %d %d %d %d %d %d\n", summary.requests, summary.duration,
    summary.bytes, e.connect + e.read + e.write + e.status + e.timeout,
    latency:percentile(50), latency:percentile(99), latency.max))
end

# Uses those parts of NaviServer itself that need nsf, and nsf::log. expected.tcl has the answers.

namespace eval ::pages {
    proc services {} {
        set secret 12345678901234567890
        set found(cache-kind) [ns_cache info class]
        ns_cache set prices pen 120
        set found(cache) [list [ns_cache get prices pen] [ns_cache eval prices ink {expr {40 + 2}}]]
        set digest [ns_md new -digest sha1]
        $digest add a
        $digest add bc
        set found(md) [list [$digest get] [ns_md string -digest sha1 abc]]
        $digest destroy
        set found(hmac) [ns_hmac string -digest sha1 Jefe "what do ya want for nothing?"]
        set found(hotp) [ns_hotp -digest sha1 -key $secret [binary format W 1]]
        set found(totp) [ns_totp -digest sha1 -key $secret -time 59]
        array get found
    }

    nsf::proc -deprecated outdated {} {return}

    proc complain where {
        ::pages::outdated
        nsf::log Notice "from $where"
        nsf::log unheard-of "from $where"
    }
}

::pages::complain start-up

ns_cache create prices

# With its default kind of connection, NaviServer 5.0.5 can take a stale errno for a failure to send.
if {[ns_config ns/server/shop backendport] ne ""} {
    ns_register_filter postauth GET /shop/proxied/* ::revproxy::upstream -backendconnection ns_connchan \
        -target http://127.0.0.1:[ns_config ns/server/shop backendport]
}

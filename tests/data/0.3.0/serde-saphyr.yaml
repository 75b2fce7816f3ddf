- index: 1
  country_code: 44
  region_id: 1
  name: Leeds
  area_code: "0113"
  access_number: "4960123"
  min_speed: 9600
  max_speed: 56000
  reserved: 0
  flags: 40
  dun_name: "true"
- index: 2
  country_code: 420
  region_id: 0
  name: !!binary UGx6ZfI=
  area_code: ""
  access_number: x
  min_speed: 0
  max_speed: 0
  reserved: 0
  flags: 16
  dun_name: a
- index: 3
  country_code: 9999
  region_id: 0
  name: "1e3"
  area_code: ""
  access_number: "5"
  min_speed: 0
  max_speed: 0
  reserved: 0
  flags: 0
  dun_name: ""

# See docs/deploying.md.
FROM node:22-slim AS build
WORKDIR /opt/trimaran
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts --no-audit --no-fund
COPY tsconfig.json ./
COPY scripts scripts
COPY src src
RUN npm run bundle
# The optional packages to keep, such as "mongodb@7". Everything else that only the build needs goes.
ARG DRIVERS=""
RUN npm pkg delete devDependencies peerDependencies peerDependenciesMeta \
  && npm install --ignore-scripts --no-audit --no-fund $DRIVERS

FROM node:22-slim
WORKDIR /opt/trimaran
COPY --from=build /opt/trimaran/node_modules node_modules
COPY --from=build /opt/trimaran/dist dist
COPY package.json LICENSE ./
COPY models models
COPY examples examples
RUN chmod +x dist/cli/main.js && ln -s /opt/trimaran/dist/cli/main.js /usr/local/bin/trimaran \
  && install -d -o node -g node /data

USER node
WORKDIR /data
VOLUME /data
EXPOSE 1234
HEALTHCHECK CMD ["node", "-e", "fetch('http://127.0.0.1:1234/health').then(({ ok }) => process.exit(ok ? 0 : 1))"]
ENTRYPOINT ["trimaran"]
# To allow writes, repeat this command without --read-only and with a token.
CMD ["serve", "--location", "/data", "--host", "0.0.0.0", "--port", "1234", "--read-only"]
